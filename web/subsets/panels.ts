/** A small plot of each subset, with its own axes. */
import { dot, frame, line, type PlotOptions, pointer } from '@observablehq/plot';
import { type Row, subsetName } from 'annuli';
import { axis, counted, level } from '../format.ts';
import type { FigureBlock } from '../method.ts';
import { MUTED, SURFACE } from '../plots/colours.ts';
import { band, CONFIDENCE_OPACITY } from '../plots/marks.ts';
import { numbersIn } from '../rows.ts';
import type { Drawing } from './figures.ts';

/** A table, and its columns for x and y. */
type Layer = [table: string, x: string, y: string];

interface Picture {
  curve: Layer;
  limits?: [string, string];
  /** The column that tells a subset's curves apart, if not `group`. */
  each?: string;
  dots?: Layer;
  dotsAre?: string;
}

const LIMITS: [string, string] = ['lower', 'upper'];
const MEANS = 'Mean length';

const PICTURES: Record<string, Picture> = {
  curve: { curve: ['bands', 'age', 'estimate'], limits: LIMITS, dots: ['fish', 'age', 'length'] },
  mixed: { curve: ['bands', 'age', 'length'], limits: LIMITS, dots: ['lengths', 'age', 'length'] },
  survey: { curve: ['growthCurves', 'age', 'length'], limits: LIMITS, dots: ['fish', 'effectiveAge', 'length'] },
  partition: {
    curve: ['ages', 'age', 'mean'],
    limits: ['meanLower', 'meanUpper'],
    dots: ['ages', 'age', 'observedMean'],
    dotsAre: MEANS,
  },
  cohort: { curve: ['cells', 'age', 'mean'], each: 'cohort', dots: ['cells', 'age', 'observedMean'], dotsAre: MEANS },
  increment: { curve: ['growthBands', 'length', 'estimate'], limits: LIMITS },
};

const MOST_DOTS = 300;

const indices = new WeakMap<Row[], Map<Row[string], Row[]>>();

/** Those of its best model, where it has several. */
function rowsOf(table: Row[] = [], subset: Row): Row[] {
  if (!indices.has(table)) {
    const index = new Map<Row[string], Row[]>();
    for (const row of table) if (!index.get(row.by)?.push(row)) index.set(row.by, [row]);
    indices.set(table, index);
  }
  return (indices.get(table)?.get(subset.by) ?? []).filter(({ model }) => !subset.best || model === subset.best);
}

function domainOf(values: number[]): number[] {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return [least - 0.05 * (most - least), most + 0.05 * (most - least)];
}

/** `which` says which subsets these are, if not all. */
export function panelsFigure({ result, colours, open }: Drawing, subsets: Row[], which = ''): FigureBlock | undefined {
  const picture = PICTURES[result.method];
  if (!picture) return undefined;
  const {
    curve: [curveTable, x, y],
    dots: [dotTable, dotX, dotY] = ['', '', ''],
    limits,
    each = 'group',
  } = picture;
  const fitted = subsets.filter(({ reason }) => !reason);
  const all = fitted
    .map((subset) => ({
      subset,
      curve: rowsOf(result.tables[curveTable], subset).filter((row) => typeof row[y] === 'number'),
      dots: rowsOf(result.tables[dotTable], subset).filter((row) => typeof row[dotY] === 'number'),
    }))
    .filter(({ curve }) => curve.length > 0);
  if (all.length === 0) return undefined;
  const labels =
    x === 'age'
      ? [axis(result, 'age'), axis(result, 'length')]
      : [axis(result, 'length'), axis(result, 'length', 'Growth in a year')];

  const draw = ({ subset, curve, dots }: (typeof all)[number]): PlotOptions => {
    const isDoubtful = subset.severity === 'serious';
    const colour = ({ group }: Row): string => colours.of(group as string | undefined);
    const step = Math.ceil(dots.length / MOST_DOTS);
    const groups = [...new Set(curve.map(({ group }) => group))].map((group) =>
      curve.filter((row) => row.group === group),
    );
    const valuesOf = (ofCurve: string, ofDots: string) =>
      numbersIn([...curve.map((row) => row[ofCurve]), ...dots.map((row) => row[ofDots])]);
    return {
      title: subsetName(subset),
      height: 170,
      marginLeft: 58,
      marginTop: 6,
      x: { label: labels[0], domain: domainOf(valuesOf(x, dotX)), ticks: 4, labelOffset: 32 },
      y: { label: labels[1], domain: domainOf(valuesOf(y, dotY)), ticks: 4 },
      marks: [
        dot(
          dots.filter((_, index) => index % step === 0),
          { x: dotX, y: dotY, r: 1.7, fill: colour, fillOpacity: 0.4 },
        ),
        limits && groups.map((rows) => band(rows, x, limits, colour(rows[0]), CONFIDENCE_OPACITY)),
        line(curve, {
          x,
          y,
          z: each,
          stroke: colour,
          strokeWidth: picture.each ? 0.8 : 1.8,
          strokeDasharray: isDoubtful ? '5 3' : undefined,
          curve: 'monotone-x',
        }),
        frame({ fill: SURFACE, fillOpacity: 0 }),
        dot([subset], pointer({ frameAnchor: 'middle', r: 0, maxRadius: 1000 })),
      ],
    };
  };
  const colour = colours.groups.length > 0 ? MUTED : colours.of();
  const notes = [
    `${which}Each panel has its own axes.`,
    all.some(({ dots }) => dots.length > MOST_DOTS) && 'Large samples are thinned.',
    all.length < fitted.length &&
      `${counted(fitted.length - all.length, 'subset is', 'subsets are')} not drawn, to save memory.`,
  ];
  return {
    kind: 'figure',
    title: 'Each subset',
    summary: notes.filter(Boolean).join(' '),
    rows: all.flatMap(({ curve }) => curve),
    source: curveTable as FigureBlock['source'],
    legend: [
      ...colours.legend(picture.each ? 'Fitted cohort' : 'Fitted curve', 'line'),
      ...(all.some(({ subset }) => subset.severity === 'serious')
        ? [{ label: 'Serious warning', colour, mark: 'dashed' as const }]
        : []),
      ...(picture.dots ? [{ label: picture.dotsAre ?? 'Fish', colour, mark: 'dot' as const, opacity: 0.5 }] : []),
      ...(limits
        ? [{ label: `${level(result)} interval`, colour, mark: 'band' as const, opacity: CONFIDENCE_OPACITY }]
        : []),
    ],
    across: 4,
    panels: () => all.map(draw),
    pick: open,
  };
}
