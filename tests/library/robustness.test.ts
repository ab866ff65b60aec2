/** Random specs and degenerate tables, through every method: a result without NaN or a named refusal, and nothing else. */
import { describeMethod, fit, METHODS, Refusal, simulate, tableFromColumns, withOption } from 'annuli';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnsOf } from './support.ts';

// A longer search: ROBUSTNESS_RUNS=2000 ROBUSTNESS_SEED=5 npx vitest run robustness
const SEEDED = {
  seed: Number(process.env.ROBUSTNESS_SEED ?? 1),
  numRuns: Number(process.env.ROBUSTNESS_RUNS ?? 40),
  endOnFailure: true,
};
const HANG_MILLISECONDS = 120_000;

/** These only buy precision with time, so they are kept small. */
const EFFORT = { draws: 100, warmup: 100, chains: 2, replicates: 20, 'validate.replicates': 1 };

const ODD_NUMBERS = [0, 1, -1, 0.5, 3, 1e-9, 1e9];

function valuesFor({ type, choices = [], least, most }) {
  const number = fc.constantFrom(...ODD_NUMBERS, ...[least, most].filter((end) => end !== undefined));
  const names = choices.length > 0 ? choices : ['Linf', 'K', 't0', 'age', 'group'];
  return {
    number,
    integer: number,
    flag: fc.boolean(),
    choice: fc.constantFrom(...names),
    numbers: fc.array(number, { maxLength: 3 }),
    names: fc.subarray(names),
    section: fc.constant({}),
    json: fc.oneof(
      fc.dictionary(fc.constantFrom('Linf', 'K', 't0', 'Lr', 'psi', 'cvK'), number, {
        maxKeys: 2,
        noNullPrototype: true,
      }),
      fc.jsonValue({ maxDepth: 2 }),
    ),
  }[type];
}

const DAMAGES = {
  constant: (values) => values.map(() => values[0]),
  zero: (values) => values.map(() => 0),
  oneZero: (values) => values.with(0, 0),
  oneHuge: (values) => values.with(0, 1e7),
  huge: (values) => values.map((value) => value * 1e12),
  tiny: (values) => values.map((value) => value * 1e-9),
  twoValues: (values) => values.map((_, row) => values.at(-(row % 2))),
  allDifferent: (values) => values.map((_, row) => row + 1),
  fractions: (values) => values.map((value, row) => value + (row % 7) / 7),
  falling: (values) => values.map((value) => Math.max(...values) + 1 - value),
  mostlyMissing: (values) => values.map((value, row) => (row % 5 === 0 ? value : null)),
};

function damaged(columns, { rows, damages, count }) {
  const every = Math.max(1, Math.floor(columns.age.length / rows));
  const kept = Object.entries(columns).map(([name, values]) => ({
    name,
    values: values.filter((_, row) => row % every === 0).slice(0, rows),
  }));
  const numeric = kept.filter(({ values }) => typeof values[0] === 'number');
  for (const [index, damage] of damages) {
    const column = numeric[index % numeric.length];
    column.values = DAMAGES[damage](column.values);
  }
  const counts = count && !columns.count ? [{ name: 'count', values: kept[0].values.map(() => count) }] : [];
  return tableFromColumns('damaged', [...kept, ...counts]);
}

function expectClean(result) {
  const rows = [result.statistics, ...Object.values(result.tables).flat()];
  expect(rows.flatMap(Object.values).filter((value) => typeof value === 'number' && !Number.isFinite(value))).toEqual(
    [],
  );
  for (const { message, severity, remedy, remedyLabel } of result.warnings) {
    expect(message).not.toMatch(/\b(nan|inf|undefined)\b/i);
    expect(['note', 'caution', 'serious']).toContain(severity);
    expect(Boolean(remedyLabel)).toBe(Boolean(remedy));
  }
  if (!result.converged) expect(result.warnings[0].severity).not.toBe('note');
  const hasGap = result.tables.estimates.some(
    (row) => !row.fixed && [row.estimate, row.lower, row.upper].includes(null),
  );
  if (hasGap || !result.converged) expect(result.warnings).not.toEqual([]);
}

test.each(METHODS)('%s', { timeout: 3_600_000 }, async (method) => {
  const { options } = await describeMethod(method);
  const stock = await simulate({ method, fish: 300 });
  const columns = columnsOf(stock);
  const effort = Object.entries(EFFORT).filter(([key]) => options.some((option) => option.key === key));
  const change = fc.oneof(
    ...options
      .filter(({ key }) => !(key in EFFORT))
      .map((option) => fc.tuple(fc.constant(option.key), valuesFor(option))),
  );
  const table = fc.record({
    rows: fc.constantFrom(1, 2, 4, 7, 25, 100, 1000, 1000),
    damages: fc.array(fc.tuple(fc.nat(9), fc.constantFrom(...Object.keys(DAMAGES))), { maxLength: 2 }),
    count: fc.constantFrom(0, 0, 0, 3, 1e9),
  });

  let results = 0;
  const property = fc.asyncProperty(table, fc.array(change, { maxLength: 2 }), async (damage, changes) => {
    let spec = changes.reduce((spec, [key, value]) => withOption(spec, key, value), stock.simulation.spec);
    for (const [key, value] of effort)
      if (!key.includes('.') || spec[key.split('.')[0]]) spec = withOption(spec, key, value);
    const outcome = await fit(damaged(columns, damage), spec, {
      signal: AbortSignal.timeout(HANG_MILLISECONDS),
      workers: 1,
    }).catch((error) => error);
    if (outcome instanceof Refusal) return void expect(outcome.message).toMatch(/^[A-Z0-9"].{15,}/);
    if (outcome instanceof Error) throw outcome;
    expectClean(outcome);
    results++;
  });
  await fc.assert(property, SEEDED);
  expect(results).toBeGreaterThan(0);
});
