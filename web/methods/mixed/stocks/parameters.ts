/** The stocks' own and pooled parameters: side by side, and against their predictors. */
import { dot, type PlotOptions, ruleX, ruleY, tickX, tickY } from '@observablehq/plot';
import type { ResultOf, Row, RowOf } from 'annuli';
import { axis, level } from '../../../format.ts';
import { selectField } from '../../../frame/fields.ts';
import type { FigureBlock, LegendEntry, View } from '../../../method.ts';
import { INK, MUTED, SURFACE } from '../../../plots/colours.ts';
import { band, CONFIDENCE_OPACITY, curveLine } from '../../../plots/marks.ts';
import { fitted, textWidth } from '../../../plots/svg.ts';
import { distinct, having, rowsWhere } from '../../../rows.ts';
import { rangeOf, thinned } from '../groups.ts';
import { parametersOf } from '../terms.ts';
import { OWN, POOLED } from './curves.ts';

const STOCKS_AT_ONCE = 30;
const EVEN_SAMPLE = -1;
const ROW_HEIGHT = 22;
/** The pixels by which the own and the pooled marks stand apart from their row's middle. */
const APART = 4;
const OWN_MARK = { symbol: 'diamond2', r: 2.6, stroke: OWN, strokeWidth: 1.2, fill: SURFACE } as const;
const KEY: LegendEntry[] = [
  { label: 'Own', colour: OWN, mark: 'diamond' },
  { label: 'Pooled', colour: POOLED, mark: 'dot' },
];

const parameterAxis = (result: ResultOf<'mixed'>, parameter: string): string =>
  parameter === 'K' ? 'K' : axis(result, parameter === 'Linf' ? 'length' : 'age', parameter);

const within = <R extends { own: number | null }>(rows: R[], [least, most]: number[]): R[] =>
  rows.filter(({ own }) => own !== null && own >= least && own <= most);

/** The range of these fields, and of the own estimates that lie within its width of it. A wild one would flatten the rest. */
function domainOf(rows: (Row & { own: number | null })[], ...keys: string[]): [number, number] {
  const [least, most] = rangeOf(rows, ...keys);
  const near = within(rows, [2 * least - most, 2 * most - least]).map(({ own }) => ({ near: own }));
  return rangeOf([...rows, ...near], 'near', ...keys);
}

export function sideBySideFigure({ result, choices, choose }: View<'mixed'>): FigureBlock<'mixed'> {
  const { stocks = [] } = result.tables;
  const all = rowsWhere(stocks, 'parameter', 'Linf').toSorted((a, b) => a.fish - b.fish);
  const pages = Math.ceil(all.length / STOCKS_AT_ONCE);
  const page = Math.min(Number(choices.stockPage ?? EVEN_SAMPLE), pages - 1);
  const pageOf = (index: number) =>
    index === EVEN_SAMPLE
      ? thinned(all, STOCKS_AT_ONCE)
      : all.slice(Math.floor((index * all.length) / pages), Math.floor(((index + 1) * all.length) / pages));
  const sizes = new Map(pageOf(page).map(({ stock, fish }) => [stock, fish.toLocaleString('en')]));
  const panel = (parameter: string, width: number): PlotOptions => {
    const rows = rowsWhere(stocks, 'parameter', parameter).filter(({ stock }) => sizes.has(stock));
    const domain = domainOf(rows, 'estimate', 'lower', 'upper', 'typical');
    const name = (stock: string): string => `${fitted(stock, 0.25 * width)} (${sizes.get(stock)})`;
    const clamped = (value: number): number => Math.min(Math.max(value, domain[0]), domain[1]);
    const ownEnds = {
      x1: ({ ownLower }: RowOf<'mixed', 'stocks'>) => clamped(ownLower ?? -Infinity),
      x2: ({ ownUpper }: RowOf<'mixed', 'stocks'>) => clamped(ownUpper ?? Infinity),
    };
    return {
      height: ROW_HEIGHT * rows.length + 60,
      marginLeft: 14 + Math.max(...[...sizes.keys()].map((stock) => textWidth(name(stock)))),
      x: { label: parameterAxis(result, parameter), domain, tickSpacing: 55 },
      y: { type: 'band', label: null, domain: [...sizes.keys()], tickFormat: name, grid: false, padding: 0 },
      marks: [
        tickX(rows, { x: 'typical', y: 'stock', stroke: INK, strokeOpacity: 0.6 }),
        ruleY(having(rows, 'own'), { ...ownEnds, y: 'stock', dy: -APART, stroke: OWN }),
        dot(within(rows, domain), { x: 'own', y: 'stock', dy: -APART, ...OWN_MARK }),
        ruleY(rows, { x1: 'lower', x2: 'upper', y: 'stock', dy: APART, stroke: POOLED, strokeWidth: 1.6 }),
        dot(rows, { x: 'estimate', y: 'stock', dy: APART, r: 3, fill: POOLED }),
      ],
    };
  };
  const pageName = (index: number): string => {
    const rows = pageOf(index);
    return index === EVEN_SAMPLE
      ? 'An even sample'
      : `Part ${index + 1}: ${rows[0].fish} to ${rows[rows.length - 1].fish} fish`;
  };
  return {
    kind: 'figure',
    title: 'Own and pooled estimates',
    summary: `${pages > 1 ? `${sizes.size} of the` : 'The'} ${all.length} stocks, the thinnest first, with their fish in brackets and ${level(result)} intervals. The fewer its fish, the further a stock is pulled from its own estimate towards the typical one. An own interval that reaches the edge goes on beyond it, and a stock without one cannot be fitted alone.`,
    rows: stocks,
    source: 'stocks',
    across: 3,
    controls:
      pages > 1
        ? selectField({
            id: 'stock-page',
            label: 'Stocks shown',
            value: String(page),
            choices: [EVEN_SAMPLE, ...Array(pages).keys()].map((index) => [String(index), pageName(index)]),
            onChange: (index) => choose('stockPage', index),
          })
        : undefined,
    legend: [...KEY, { label: 'Typical', colour: INK, mark: 'line', opacity: 0.6 }],
    panels: (width) => parametersOf(result).map((parameter) => panel(parameter, width)),
  };
}

export function effectFigure(
  result: ResultOf<'mixed'>,
  points: RowOf<'mixed', 'effectPoints'>[],
): FigureBlock<'mixed'> {
  const sets = parametersOf(result).flatMap((parameter) => {
    const rows = rowsWhere(points, 'parameter', parameter);
    return distinct(rows, 'term').map((term) => rowsWhere(rows, 'term', term));
  });
  const panel = (rows: RowOf<'mixed', 'effectPoints'>[]): PlotOptions => {
    const [{ parameter, term, value }] = rows;
    const domain = domainOf(rows, 'pooled', 'typical', 'lower', 'upper');
    const x = value === undefined ? 'level' : 'value';
    const apart = x === 'level' ? 2 * APART : 0;
    const line = [...new Map(rows.map((row) => [row[x], row])).values()].sort(
      (a, b) =>
        (a.value ?? 0) - (b.value ?? 0) || String(a.level).localeCompare(String(b.level), 'en', { numeric: true }),
    );
    const typical =
      x === 'value'
        ? [band(line, x, ['lower', 'upper'], MUTED, CONFIDENCE_OPACITY), curveLine(line, x, 'typical', INK)]
        : [
            ruleX(line, {
              x,
              y1: 'lower',
              y2: 'upper',
              stroke: MUTED,
              strokeWidth: 9,
              strokeOpacity: CONFIDENCE_OPACITY,
            }),
            tickY(line, { x, y: 'typical', stroke: INK, strokeWidth: 2 }),
          ];
    const opacity = rows.length > 100 ? 0.45 : 0.9;
    return {
      height: 300,
      x: {
        label: term,
        ...(x === 'level'
          ? { type: 'band', padding: 0.4, domain: line.map((row) => row.level) }
          : { inset: 8, tickFormat: (tick: number) => String(tick).replace('-', '−') }),
      },
      y: { label: parameterAxis(result, parameter), domain },
      marks: [
        dot(within(rows, domain), { x, y: 'own', dx: -apart, ...OWN_MARK, opacity }),
        dot(rows, { x, y: 'pooled', dx: apart, r: 3, fill: POOLED, opacity }),
        typical,
      ],
    };
  };
  return {
    kind: 'figure',
    title: 'The stocks against their predictors',
    summary: `${sets.map(([{ parameter, term }]) => `${parameter} against ${term}`).join('; ')}, with any other predictors held at their means. Pooled estimates are pulled towards the typical value, and so agree with it better than the truth does. Own estimates far off the scale are left out.`,
    rows: points,
    source: 'effectPoints',
    across: Math.min(sets.length, 2),
    legend: [
      ...KEY,
      { label: 'Typical stock', colour: INK, mark: 'line' },
      { label: `${level(result)} confidence`, colour: MUTED, mark: 'band', opacity: CONFIDENCE_OPACITY },
    ],
    panels: () => sets.map(panel),
  };
}
