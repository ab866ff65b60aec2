/** Every method against fits in R and TMB, of fish simulated there. `npm run answers` remakes the fixtures. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fit, METHODS, readTable } from 'annuli';
import { describe, expect, test } from 'vitest';
import { root } from './support.ts';

const fixture = (name) => readFileSync(join(root, 'tests/answers/fixtures', name));

function rowsOf(result, table, where) {
  const rows = table === 'statistics' ? [result.statistics] : (result.tables[table] ?? []);
  return rows.filter((row) => Object.entries(where).every(([key, value]) => row[key] === value));
}

function expectField(found, { value, tolerance, least }, label) {
  if (least !== undefined) expect.soft(found, label).toBeGreaterThanOrEqual(least);
  else if (tolerance === undefined) expect.soft(found, label).toBe(value);
  else
    expect.soft(Math.abs((found ?? Number.NaN) - value), `${label} is ${found}, not ${value}`).toBeLessThan(tolerance);
}

describe.each(METHODS)('%s', (method) => {
  const answers = JSON.parse(fixture(`${method}.json`).toString());

  test.each(answers.map((answer) => [answer.name, answer]))('%s', async (_, { file, spec, expected }) => {
    const result = await fit(await readTable(fixture(file), { name: file }), spec);
    expect.soft(result.converged, 'converged').toBe(true);
    expect(expected).not.toEqual([]);
    for (const { table, where = {}, fields } of expected) {
      const place = `${table} ${JSON.stringify(where)}`;
      const rows = rowsOf(result, table, where);
      expect(rows, place).toHaveLength(1);
      for (const [field, wanted] of Object.entries(fields)) expectField(rows[0][field], wanted, `${place} ${field}`);
    }
  });
});
