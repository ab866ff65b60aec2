/** The residuals, and the rows that lie far from the fit. */
import { dot } from '@observablehq/plot';
import type { Row } from 'annuli';
import { axis, counted } from '../../format.ts';
import type { Blocks, FigureBlock, TableBlock, View } from '../../method.ts';
import { INK } from '../../plots/colours.ts';
import { Groups } from '../../plots/groups.ts';
import { fishDots, zeroLine } from '../../plots/marks.ts';
import { placeOf } from '../../results/lines.ts';
import { excludedTable, exclusions } from '../../results/outliers.ts';
import { having } from '../../rows.ts';

type Source = 'fish' | 'agedFish';
type Fitted = Row & { line: number; group?: string; count: number; residual: number | null; outlier: boolean };

const OUTLIER_COLUMNS = [
  'line',
  'group',
  'age',
  'length',
  'releaseLength',
  'recaptureLength',
  'timeAtLiberty',
  'increment',
  'fitted',
  'residual',
];

const fittedIn = ({ result }: View<'increment'>, source: Source): Fitted[] => result.tables[source] ?? [];

const withOwnLines = ({ form }: View<'increment'>, rows: Fitted[]): Row[] =>
  rows.map(({ line, ...row }) => ({ ...placeOf(form.table, line), ...row }));

function residualFigure(
  view: View<'increment'>,
  source: Source,
  x: string,
  name: string,
  label: string,
): FigureBlock<'increment'> | false {
  const rows = having(fittedIn(view, source), 'residual');
  const outliers = rows.filter(({ outlier }) => outlier);
  const groups = new Groups(view.result);
  return (
    rows.length > 0 && {
      kind: 'figure',
      title: `Residuals by ${name}`,
      summary: `If the model suits, these lie evenly about 0 at every ${name}, and about 95 % within 2.${outliers.length > 0 ? ` ${counted(outliers.length, 'likely outlier is', 'likely outliers are')} marked.` : ''}`,
      rows: withOwnLines(view, rows),
      source,
      half: source === 'fish',
      legend: [
        ...groups.legend('dot'),
        ...(outliers.length > 0 ? [{ label: 'Likely outlier', colour: INK, mark: 'diamond' } as const] : []),
      ],
      panels: () => [
        {
          height: 270,
          x: { label, inset: 8 },
          y: { label: 'Residual (SD)', nice: true, inset: 6 },
          marks: [
            zeroLine(),
            fishDots(rows, { x, y: 'residual', fill: groups.colour }),
            dot(outliers, { x, y: 'residual', symbol: 'diamond2', r: 5, stroke: INK, strokeWidth: 1.2 }),
          ],
        },
      ],
    }
  );
}

function outlierTable(view: View<'increment'>, source: Source, title: string): TableBlock<'increment'> | false {
  const distance = ({ residual }: Fitted): number => Math.abs(residual ?? 0);
  const outliers = fittedIn(view, source)
    .filter(({ outlier }) => outlier)
    .sort((a, b) => distance(b) - distance(a));
  return (
    outliers.length > 0 && {
      kind: 'table',
      title,
      note: 'Check each against your records, and exclude it only if it is wrong.',
      rows: withOwnLines(view, outliers),
      source,
      columns: OUTLIER_COLUMNS,
      actions: exclusions(view.form, outliers),
    }
  );
}

export const diagnosticBlocks = (view: View<'increment'>): Blocks<'increment'> => [
  { kind: 'heading', text: 'Does the model fit?' },
  residualFigure(view, 'fish', 'releaseLength', 'length at release', axis(view.result, 'length', 'Length at release')),
  residualFigure(view, 'fish', 'timeAtLiberty', 'time at liberty', 'Time at liberty (years)'),
  residualFigure(view, 'agedFish', 'age', 'age', 'Age of the aged fish (years)'),
  outlierTable(view, 'fish', 'Likely outliers'),
  outlierTable(view, 'agedFish', 'Likely outliers among the aged fish'),
  excludedTable(view),
];
