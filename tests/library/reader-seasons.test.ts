import { describeMethod, fit, recogniseColumns, simulate } from 'annuli';
import { expect, test } from 'vitest';
import { columnsOf, tableOf } from './support.ts';

test('the cohort method warns of pooled quarters, until one is chosen', async () => {
  const columns = columnsOf(await simulate({ method: 'cohort', fish: 3000 }));
  const table = tableOf({ ...columns, Quarter: columns.age.map((_, row) => (row % 2 ? 1 : 4)) });
  const codes = async (filter) => (await fit(table, { method: 'cohort', filter })).warnings.map(({ code }) => code);
  expect(await codes()).toContain('several-seasons');
  expect(await codes({ Quarter: [1] })).not.toContain('several-seasons');
});

test('a month with gaps gives way to a complete quarter', async () => {
  const { roles } = await describeMethod('survey');
  const timeOf = (month) => Object.keys(recogniseColumns(tableOf({ month, quarter: [1, 1, 4, 4] }), roles));
  expect(timeOf([2, 2, 11, 11])).toEqual(['month']);
  expect(timeOf([2, 2, null, null])).toEqual(['quarter']);
});
