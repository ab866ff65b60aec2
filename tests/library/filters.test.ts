/** Ranges and exceptions. Every table here is made up. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fit, simulate } from 'annuli';
import { expect, test } from 'vitest';
import { refusalOf, sampleOf } from './reader-support.ts';
import { annuli, scratchFolder } from './support.ts';

const TEXT = `Age,TL,Depth<10,Site,Date
1,100,5,a,14/2/2012
2,180,,b,15/6/2012
3+,240,deep,,30/6/2012
4,280,8,B,1/7/2012
5,300,2,c,1/1/2013
6,310,9,c,`;

test.each([
  [{ Age: { min: 2, max: 4 } }, [3, 4, 5]],
  [{ Age: { above: 2, below: 5 } }, [4, 5]],
  [{ Age: { min: '2', not: [3, 6], max: null } }, [3, 5, 6]],
  [{ Age: { in: [1, 2, 5], min: 2 } }, [3, 6]],
  [{ 'Depth<10': { max: 8 } }, [2, 5, 6]],
  [{ Site: { not: ['b'] } }, [2, 4, 6, 7]],
  [{ Site: { not: [null, 'c'] } }, [2, 3, 5]],
  [{ Date: { min: '2012-06-15', max: '2012-06-30' } }, [3, 4]],
])('the filter %j keeps the lines %j', (filter, lines) => {
  expect(sampleOf(TEXT, { filter })).toMatchObject({ lines, skipped: {} });
});

test('rows that a range cannot place are told, and so is an exception that no row has', () => {
  const { told } = sampleOf(TEXT, { filter: { 'Depth<10': { min: 0 }, Site: { not: ['z'] } } });
  expect(told).toContain('2 rows have no number for Depth<10: lines 3 and 4');
  expect(told).toContain('leaves out "z"');
});

test.each([
  [{ Age: {} }, 'a range such as'],
  [{ Age: { least: 1 } }, '"least"'],
  [{ Age: { min: 'old' } }, '"old"'],
  [{ Age: { not: [] } }, 'leave out'],
  [{ Age: { min: 5, max: 2 } }, 'No row passes'],
  [{ Site: { min: 1 } }, 'holds none'],
  [{ Date: { min: 2012 } }, 'dates such as'],
  [{ Date: { min: '2012-01-01', max: 2013 } }, 'a date at one end'],
])('the filter %j is refused', async (filter, words) => {
  expect((await refusalOf(() => sampleOf(TEXT, { filter }))).message).toContain(words);
});

test('an exception may leave several species, or half of one', () => {
  const mixed = 'Species,Age,TL\nperch,1,90\nroach,2,120\npike,3,500';
  expect(sampleOf(mixed, { filter: { Species: { not: ['pike'] } } }).codes).toEqual(['several-species']);
  const datras = 'RecordType,SpecCode,LngtCode,LngtClas,Age\nCA,164744,1,20,1\nCA,126437,1,30,2';
  const { fix } = sampleOf(datras, { filter: { SpecCode: { not: [164744] } } }).warning('species-split');
  expect(fix.changes.filter).toEqual({ SpecCode: { not: [164744, '126437'] } });
  expect(sampleOf(datras, { columns: { group: 'SpecCode' } }).codes).toContain('species-split');
});

test('a range on length is a size limit, whose remedy finds the true curve', async () => {
  const table = await simulate({ fish: 4000, Linf: 600, K: 0.25, t0: -0.5, errors: 'normal' });
  const isAbout = ({ code }) => code === 'filter-on-length';
  const biased = await fit(table, { filter: { length: { min: 330 } } });
  const mended = await fit(table, { ...biased.spec, ...biased.warnings.find(isAbout).remedy });
  const covers = ({ tables }) => tables.estimates[1].lower < 0.25 && tables.estimates[1].upper > 0.25;
  expect([covers(biased), covers(mended), mended.warnings.some(isAbout)]).toEqual([false, true, false]);
  expect((await fit(table, { filter: { length: { min: 0 } } })).warnings.some(isAbout)).toBe(false);
});

const folder = scratchFolder();

test('flags on one column add up', () => {
  const file = join(folder, 'fish.csv');
  writeFileSync(
    file,
    [
      TEXT,
      ...TEXT.split('\n')
        .slice(1)
        .map((line) => line.replace('0,', '7,')),
    ].join('\n'),
  );
  const flags = ['age>=1', 'Age<7', 'Site!=b', 'Site!=', 'Depth<10>1', 'Date<=2014-01-01'].flatMap((text) => [
    '--filter',
    text,
  ]);
  const { stdout } = annuli(['fit', file, '--json', '--fixed', 't0=0', ...flags]);
  expect(JSON.parse(stdout).spec.filter).toEqual({
    age: { min: 1, below: 7 },
    Site: { not: ['b', null] },
    'Depth<10': { above: 1 },
    Date: { max: '2014-01-01' },
  });
  expect(annuli(['fit', file, '--filter', 'Age']).stderr).toContain('quotes');
});
