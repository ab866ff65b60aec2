/** Estimates beside the truth, for one sample and for many. */

import { dot, line, ruleX } from '@observablehq/plot';
import { type Coverage, compareWithTruth, type Result, type Row } from 'annuli';
import { counted, number, percent } from '../format.ts';
import type { Block, ColumnFormat, Terms } from '../method.ts';
import { series } from '../plots/colours.ts';
import { innerRange, TRUTH_STYLE } from '../plots/marks.ts';
import { termFor } from '../results/grid.ts';
import { having } from '../rows.ts';

const MOST_PANELS = 6;
const OUTCOME_KEYS = [
  'repeat',
  'truth',
  'estimate',
  'lower',
  'upper',
  'covers',
  'intervals',
  'covered',
  'coverage',
  'se',
];

export const COVERAGE_TERMS: Terms = {
  repeat: { label: 'Sample' },
  intervals: { label: 'Intervals', help: 'The samples that gave an interval.' },
  covered: { label: 'Hold the truth' },
  coverage: { label: 'Coverage, %', help: 'The share of the intervals that hold the truth.' },
  luck: { label: 'Give or take, %', help: 'The standard error of that share, from repeating only so many times.' },
};

/** The columns of the tables made here that are not plain numbers or text. */
const FORMATS: ColumnFormat[] = [
  { name: 'repeat', kind: 'index' },
  { name: 'year', kind: 'year' },
  { name: 'intervals', kind: 'count' },
  { name: 'covered', kind: 'count' },
  ...['truth', 'estimate', 'lower', 'upper'].map((name): ColumnFormat => ({ name, kind: 'parameter', estimate: true })),
];

const inPercent = (share: Row[string]): number | null => (typeof share === 'number' ? 100 * share : null);

const whichOf = (row: Row): [string, Row[string]][] =>
  Object.entries(row).filter(([key]) => !OUTCOME_KEYS.includes(key));

/** A truth in another table than `estimates` takes that table's name. */
const named = ({ table, ...row }: Row): Row => ({ name: table, ...row });

function titleOf(row: Row, terms: Terms): string {
  const { name, ...rest } = named(Object.fromEntries(whichOf(row)));
  const details = Object.values(rest).map((value) =>
    typeof value === 'number' && !Number.isInteger(value) ? number(value) : value,
  );
  return `${termFor(terms, name)?.label ?? name}${details.length > 0 ? ` (${details.join(', ')})` : ''}`;
}

const lastKeys = (rows: Row[], last: string[]): string[] => [
  ...new Set([...rows.flatMap(Object.keys).filter((key) => !last.includes(key)), ...last]),
];

export function truthTable(truth: Row[], result: Result): Block {
  const rows = compareWithTruth(truth, result).map(named);
  return {
    kind: 'table',
    title: 'Estimates beside the truth',
    rows,
    source: FORMATS,
    columns: lastKeys(rows, ['truth', 'estimate', 'lower', 'upper', 'covers']),
  };
}

export function coverageBlocks({ level, summary, intervals, refused, notConverged }: Coverage, terms: Terms): Block[] {
  const shown = having(summary, 'coverage').slice(0, MOST_PANELS);
  const panel = (of: Row) => {
    const rows = intervals.filter(
      (row) => row.covers !== null && whichOf(of).every(([key, value]) => row[key] === value),
    );
    const domain = innerRange(rows.flatMap((row) => [row.lower, row.upper, row.truth]));
    const stroke = (row: Row): string => series(row.covers ? 0 : 1);
    const [y1, y2] = [(row: Row) => row.lower ?? domain[0], (row: Row) => row.upper ?? domain[1]];
    return {
      title: `${titleOf(of, terms)}: ${of.covered} of ${of.intervals}`,
      height: 210,
      x: { label: 'Sample', inset: 3 },
      y: { label: null, domain, nice: true },
      marks: [
        ruleX(rows, {
          x: 'repeat',
          y1,
          y2,
          stroke,
          strokeWidth: (row: Row) => (row.covers ? 1 : 2),
          strokeOpacity: (row: Row) => (row.covers ? 0.55 : 1),
          clip: true,
        }),
        dot(rows, { x: 'repeat', y: 'estimate', fill: stroke, r: 1.4, clip: true }),
        line(rows, { x: 'repeat', y: 'truth', curve: 'step', ...TRUTH_STYLE }),
      ],
    };
  };
  const troubles = [
    refused > 0 ? ` ${counted(refused, 'sample')} could not be fitted.` : '',
    notConverged > 0 ? ` ${counted(notConverged, 'fit')} did not converge, and are counted.` : '',
  ];
  const rows = summary.map(({ se, ...row }) =>
    named({ ...row, coverage: inPercent(row.coverage), luck: inPercent(se) }),
  );
  return [
    {
      kind: 'figure',
      title: `The ${percent(level, 2)} intervals of repeated samples`,
      summary: `Intervals that hold the truth: ${shown.map((row) => `${titleOf(row, terms)} ${percent(row.coverage)}`).join(', ')}.${troubles.join('')}`,
      rows: intervals,
      source: FORMATS,
      across: 2,
      legend: [
        { label: 'Holds the truth', colour: series(0), mark: 'line' },
        { label: 'Misses', colour: series(1), mark: 'line' },
        { label: 'Truth', colour: TRUTH_STYLE.stroke, mark: 'dashed' },
      ],
      panels: () => shown.map(panel),
    },
    {
      kind: 'table',
      title: 'Coverage',
      rows,
      source: FORMATS,
      columns: lastKeys(rows, ['intervals', 'covered', 'coverage', 'luck']),
    },
  ];
}
