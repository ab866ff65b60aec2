/** The residuals of the real fish beside those of simulated ones: Figure 4 of Spence & Turtle (2017). */

import type { RowOf } from 'annuli';
import { axis, counted, number } from '../../format.ts';
import type { FigureBlock, View } from '../../method.ts';
import { MUTED } from '../../plots/colours.ts';
import { fishDots, zeroLine } from '../../plots/marks.ts';
import { having } from '../../rows.ts';
import { colourIn, focusIn, modelPicker, rowsOf } from './models.ts';

type Fish = RowOf<'survey', 'simulatedFish'>;

const furthestOf = (rows: Fish[]) =>
  having(rows, 'residual')
    .sort((a, b) => Math.abs(b.residual) - Math.abs(a.residual))
    .at(0);

export function residualFigure(view: View<'survey'>): FigureBlock<'survey'> {
  const { result } = view;
  const { statistics, tables } = result;
  const focus = focusIn(view, tables.fish);
  const [real, simulated] = [rowsOf(tables.fish, focus), rowsOf(tables.simulatedFish, focus)];
  const furthest = furthestOf(real);
  const reach = Math.max(...[furthest, furthestOf(simulated)].map((row) => Math.abs(row?.residual ?? 0)), 2);
  const oldest = Math.max(...real.map((row) => row.age + (row.time ?? 0)));
  const panel = (title: string, rows: Fish[], fill: string) => ({
    title,
    height: 260,
    // Not the inferred age, which rests on the length and so would tilt each age's residuals.
    x: {
      label: axis(result, 'age', statistics.times === 0 ? 'Age' : 'Winters plus time of capture'),
      domain: [0, oldest],
      inset: 10,
    },
    y: { label: 'Residual', domain: [-reach, reach], inset: 6 },
    marks: [
      fishDots(
        rows.map((row) => ({ ...row, age: row.age + (row.time ?? 0) })),
        { y: 'residual', fill },
      ),
      zeroLine(),
    ],
  });
  const notes = [
    `If model ${focus} holds, the two panels look alike: even about 0 at every age, with 95 % between −2 and 2.`,
    statistics.nSimulated < statistics.n
      ? `The ${counted(statistics.nSimulated, 'simulated fish', 'simulated fish')} are fewer than yours, and so reach less far.`
      : 'The simulated fish are of the same ages as yours.',
    furthest &&
      `The furthest of yours is ${number(furthest.residual)}, at age ${number(furthest.age)} and length ${number(furthest.length)}.`,
    real.some((row) => row.count !== 1) && 'A larger dot stands for more fish.',
  ];
  return {
    kind: 'figure',
    title: 'Residuals',
    summary: notes.filter(Boolean).join(' '),
    rows: [
      ...real.map((row) => ({ ...row, simulated: false })),
      ...simulated.map((row) => ({ ...row, simulated: true })),
    ],
    source: 'fish',
    controls: modelPicker(view, tables.fish, 'residual-model', 'Residuals of'),
    across: 2,
    panels: () => [
      panel('Your fish', real, colourIn(result)({ model: focus })),
      panel(`Simulated from model ${focus}`, simulated, MUTED),
    ],
  };
}
