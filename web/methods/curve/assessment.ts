/** The tables for stock assessments. */

import { rect } from '@observablehq/plot';
import type { ResultOf, Row, RowOf } from 'annuli';
import { axis, counted, level, number, rounded, withUnit } from '../../format.ts';
import type { Blocks, ColumnFormat, Terms } from '../../method.ts';
import { rampScale } from '../../plots/colours.ts';
import { Groups } from '../../plots/groups.ts';
import { distinct, having } from '../../rows.ts';
import { extent } from './axes.ts';
import { SHADES, split } from './matrices.ts';

type Result = ResultOf<'curve'>;
type Pair = RowOf<'curve', 'covariance'>;

const MOST_DRAWN = 12;
/** Smaller shares are left blank in the plot. */
const LEAST_DRAWN_SHARE = 0.001;
const LIMITS = ['estimate', 'se', 'lower', 'upper'];

const SYNTHESIS_HELP = {
  Growth_Age_for_L1: 'The younger reference age.',
  Growth_Age_for_L2: 'The older reference age.',
  L_at_Amin: 'The mean length at the younger age.',
  L_at_Amax: 'The mean length at the older age; it is not Linf.',
  VonBert_K: 'K of the von Bertalanffy curve.',
  CV_young: 'The standard deviation of length over its mean, at the younger age.',
  CV_old: 'The same at the older age.',
  Wtlen_1: 'a of the length-weight relation.',
  Wtlen_2: 'b of that relation.',
};

const TERMS: Terms = {
  ...Object.fromEntries(Object.entries(SYNTHESIS_HELP).map(([label, help]) => [label, { label, help }])),
  unit: { label: 'Unit' },
  parameter: { label: 'Parameter' },
  share: { label: 'Share', help: 'The part of the fish of that age that lie in the length bin.' },
};

function transitionBlocks(result: Result): Blocks<'curve'> {
  const { transition: cells } = result.tables;
  const width = result.spec.assessment?.width;
  if (!cells || !width) return [];
  const matrices = split(cells, ({ group }) => [group]);
  const ages = distinct(cells, 'age').sort((a, b) => a - b);
  const gap = ages.length > 1 ? extent(ages.slice(1).map((age, index) => age - ages[index]))[0] : 1;
  const [shortest, longest] = extent(cells.map(({ length }) => length));
  const most = rounded(extent(cells.map(({ share }) => share))[1], 2);
  const panel = (matrix: typeof cells) => ({
    title: matrix[0].group,
    height: matrices.length > 2 ? 260 : 360,
    x: { label: axis(result, 'age') },
    y: { label: axis(result, 'length'), domain: [shortest, longest + width] },
    color: rampScale(SHADES, 0, most),
    marks: [
      rect(
        having(matrix, 'share').filter(({ share }) => share >= LEAST_DRAWN_SHARE),
        {
          x1: ({ age }) => age - 0.46 * gap,
          x2: ({ age }) => age + 0.46 * gap,
          y1: 'length',
          y2: ({ length }) => length + width,
          fill: 'share',
          shapeRendering: 'crispEdges',
        },
      ),
    ],
  });
  const rows = split(cells, ({ group, length }) => [group, length]).map((bin): Row => {
    const [{ group, length }] = bin;
    const shares = Object.fromEntries(bin.map(({ age, share }) => [`age${age}`, share]));
    return { ...(group !== undefined && { group }), length, ...shares };
  });
  const cut =
    matrices.length > MOST_DRAWN ? ` The first ${MOST_DRAWN} of ${counted(matrices.length, 'group')} are drawn.` : '';
  return [
    {
      kind: 'figure',
      title: 'Age-length transition',
      summary: `How the fish of each age are spread over length bins of ${withUnit(result, 'length', width)}, by the fitted curve and scatter. Shares under ${LEAST_DRAWN_SHARE} are blank.${cut}`,
      rows: cells,
      source: 'transition',
      terms: TERMS,
      ramp: { label: 'Share of the age', from: '0', to: String(most), colours: SHADES },
      across: Math.min(matrices.length, matrices.length === 4 ? 2 : 3),
      panels: () => matrices.slice(0, MOST_DRAWN).map(panel),
    },
    {
      kind: 'table',
      title: 'Transition matrix',
      note: `A row is a length bin, named by its lower edge; the first and last take the tails. Each age${matrices.length > 1 ? ' of a group' : ''} adds up to 1.`,
      rows,
      source: [
        { name: 'length', kind: 'length' },
        { name: '*', kind: 'probability' },
      ] satisfies ColumnFormat[],
      columns: ['group', 'length', ...ages.map((age) => `age${age}`)],
      terms: {
        length: { label: axis(result, 'length') },
        ...Object.fromEntries(ages.map((age) => [`age${age}`, { label: `Age ${number(age)}` }])),
      },
    },
  ];
}

const squareOf = (
  pairs: Pair[],
  key: 'covariance' | 'correlation',
  label: (name: string, group?: string) => string,
): Row[] =>
  split(pairs, ({ name, group }) => [name, group]).map((row) => ({
    parameter: label(row[0].name, row[0].group),
    ...Object.fromEntries(row.map((pair) => [label(pair.otherName, pair.otherGroup), pair[key]])),
  }));

function covarianceBlocks(result: Result): Blocks<'curve'> {
  const { covariance: pairs } = result.tables;
  if (!pairs) return [];
  // With very many estimates there are no pairs from two groups, and each group gets a matrix of its own.
  const isWhole = split(pairs, ({ name, group }) => [name, group]).length ** 2 === pairs.length;
  const rowsOf = (key: 'covariance' | 'correlation'): Row[] =>
    isWhole
      ? squareOf(pairs, key, (name, group) => (group === undefined ? name : `${name} (${group})`))
      : new Groups(result).labels.flatMap((group) => {
          const own = pairs.filter((pair) => (pair.group ?? group) === group && (pair.otherGroup ?? group) === group);
          return squareOf(own, key, (name) => name).map((row) => ({ group, ...row }));
        });
  const unexplained = Object.fromEntries(pairs.map(({ name }) => [name, { label: name }]));
  const table = { kind: 'table' as const, source: [], terms: { ...TERMS, ...unexplained } };
  return [
    {
      ...table,
      title: 'Covariance matrix',
      note: `Of the curve’s parameters, in the units of the file. The diagonal holds the squares of their standard errors.${isWhole ? '' : ' With so many groups, each has a matrix of its own.'}`,
      rows: rowsOf('covariance'),
    },
    { ...table, title: 'Correlation matrix', rows: rowsOf('correlation') },
  ];
}

export function assessmentBlocks(result: Result): Blocks<'curve'> {
  const { stockSynthesis, growthPerformance } = result.tables;
  const implied = result.spec.errors.startsWith('cv')
    ? ''
    : ' The CVs are those that this fit implies, and have no interval.';
  return [
    { kind: 'heading', text: 'For assessments' },
    stockSynthesis && {
      kind: 'table',
      title: 'Parameters for Stock Synthesis',
      note: `${level(result)} intervals. The CVs are for CV_Growth_Pattern 0.${implied} Ages are as given, with no time of capture added.`,
      rows: split(stockSynthesis, ({ name }) => [name]).flat(),
      source: 'stockSynthesis',
      columns: ['name', 'group', ...LIMITS, 'unit'],
      terms: TERMS,
    },
    growthPerformance && {
      kind: 'table',
      title: 'Growth performance index',
      note: `φ′ = log10 K + 2 log10 Linf, with ${level(result)} intervals. Compare it only with indices whose Linf has the same unit.`,
      rows: growthPerformance,
      source: 'growthPerformance',
      columns: ['group', ...LIMITS, 'unit'],
      terms: { unit: { label: 'Unit of Linf' } },
    },
    ...transitionBlocks(result),
    ...covarianceBlocks(result),
  ];
}
