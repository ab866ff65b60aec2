/** The curves of all the stocks, and of one with its fish. */
import { line } from '@observablehq/plot';
import { curveName } from '../../../curves.ts';
import { axis, counted, level, number } from '../../../format.ts';
import { selectField } from '../../../frame/fields.ts';
import type { FigureBlock, View } from '../../../method.ts';
import { INK, MUTED, series } from '../../../plots/colours.ts';
import { band, CONFIDENCE_OPACITY, curveLine, fishDots, trueCurve, truthLegend } from '../../../plots/marks.ts';
import { distinct, rowsWhere } from '../../../rows.ts';
import { groupsOf, type Label, rangeOf, rowsOf, thinned } from '../groups.ts';

export const POOLED = series(0);
export const OWN = series(1);

/** More lines than this in a panel are a solid mass. */
const MOST_CURVES = 150;

export function stocksFigure(view: View<'mixed'>): FigureBlock<'mixed'> {
  const { result } = view;
  const { bands, stockCurves = [], groups: sizes } = result.tables;
  const { labels } = groupsOf(result);
  const [, longest] = rangeOf(stockCurves, 'length');
  const panel = (label: Label) => {
    const [typical, curves] = [rowsOf(bands, label), rowsOf(stockCurves, label)];
    const drawn = new Set(thinned(distinct(curves, 'stock'), MOST_CURVES));
    return {
      ...(label !== undefined && { title: `${label}: ${counted(rowsOf(sizes, label)[0].stocks ?? 0, 'stock')}` }),
      ...(labels.length > 4 && { height: 210 }),
      x: { label: axis(result, 'age'), domain: rangeOf(bands, 'age') },
      y: { label: axis(result, 'length'), domain: [0, longest] },
      marks: [
        line(
          curves.filter(({ stock }) => drawn.has(stock)),
          {
            x: 'age',
            y: 'length',
            z: 'stock',
            stroke: POOLED,
            strokeWidth: 0.9,
            strokeOpacity: drawn.size > 50 ? 0.3 : 0.55,
            clip: true,
          },
        ),
        band(typical, 'age', ['lower', 'upper'], MUTED, CONFIDENCE_OPACITY),
        curveLine(typical, 'age', 'length', INK),
        trueCurve(view, ({ group }) => label === undefined || group === undefined || group === label),
      ],
    };
  };
  const isThinned = sizes.some(({ stocks = 0 }) => stocks > MOST_CURVES);
  return {
    kind: 'figure',
    title: 'Growth of the stocks',
    summary: `The pooled ${curveName(result.statistics.curve)} curves of ${counted(result.statistics.stocks ?? 0, 'stock')}, from ${counted(result.statistics.n, 'fish', 'fish')}, about the curve of a typical stock.${isThinned ? ` A panel draws an even sample of ${MOST_CURVES} at most.` : ''}`,
    rows: bands,
    source: 'bands',
    across: labels.length > 4 ? 3 : Math.min(labels.length, 2),
    legend: [
      { label: 'Typical stock', colour: INK, mark: 'line' },
      { label: `${level(result)} confidence`, colour: MUTED, mark: 'band', opacity: CONFIDENCE_OPACITY },
      { label: 'One stock, pooled', colour: POOLED, mark: 'line', opacity: 0.55 },
      ...truthLegend(view),
    ],
    panels: () => labels.map(panel),
  };
}

/** The user's choice; at first the thinnest stock that has an estimate of its own, where pooling shows best. */
export function chosenStock({ result, choices }: View<'mixed'>): string {
  const rows = rowsWhere(result.tables.stocks, 'parameter', 'Linf');
  const example = rows.toSorted((a, b) => Number(a.own === null) - Number(b.own === null) || a.fish - b.fish)[0];
  return (rows.find(({ stock }) => stock === choices.stock) ?? example).stock;
}

export function oneStockFigure({ result, choose }: View<'mixed'>, stock: string): FigureBlock<'mixed'> {
  const { stocks = [], stockCurves, stockFish } = result.tables;
  const [curve, fish] = [rowsWhere(stockCurves, 'stock', stock), rowsWhere(stockFish, 'stock', stock)];
  const [linf] = rowsWhere(stocks, 'stock', stock);
  const hasOwn = curve.some(({ own }) => own !== null);
  const alone =
    linf.own === null ? `Alone it gives no Linf (${linf.reason})` : `Alone it gives a Linf of ${number(linf.own)}`;
  const marks = [
    band(curve, 'age', ['lower', 'upper'], POOLED, CONFIDENCE_OPACITY - 0.1),
    fishDots(fish, { fill: INK }),
    line(curve, { x: 'age', y: 'typical', stroke: INK, strokeWidth: 1.6, strokeDasharray: '2 3', clip: true }),
    curveLine(curve, 'age', 'length', POOLED),
    line(curve, { x: 'age', y: 'own', stroke: OWN, strokeWidth: 2, strokeDasharray: '5 3', clip: true }),
  ];
  return {
    kind: 'figure',
    title: 'One stock and its fish',
    summary: `Stock ${stock} has ${counted(linf.fish, 'fish', 'fish')} of ${counted(linf.ages, 'age')}. ${alone}; pooled, Linf is ${number(linf.estimate)}, against a typical ${number(linf.typical)}.`,
    rows: curve,
    source: 'stockCurves',
    controls: selectField({
      id: 'chosen-stock',
      label: 'Stock shown',
      value: stock,
      choices: rowsWhere(stocks, 'parameter', 'Linf').map((row) => [
        row.stock,
        `${row.stock} (${counted(row.fish, 'fish', 'fish')})`,
      ]),
      onChange: (name) => choose('stock', name),
    }),
    legend: [
      { label: 'Its fish', colour: INK, mark: 'dot', opacity: 0.5 },
      ...(hasOwn ? [{ label: 'Own curve', colour: OWN, mark: 'dashed' } as const] : []),
      { label: 'Pooled curve', colour: POOLED, mark: 'line' },
      { label: `${level(result)} interval`, colour: POOLED, mark: 'band', opacity: CONFIDENCE_OPACITY - 0.1 },
      { label: 'Typical curve', colour: INK, mark: 'dotted' },
    ],
    panels: (width) => [
      {
        height: Math.min(380, Math.max(260, 0.5 * width)),
        x: { label: axis(result, 'age'), domain: rangeOf(curve, 'age') },
        y: {
          label: axis(result, 'length'),
          domain: rangeOf([...curve, ...fish], 'length', 'lower', 'upper', 'typical'),
        },
        marks,
      },
    ],
  };
}
