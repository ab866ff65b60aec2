/** The screen of a result with `by`, for every method. */
import { gatheredWarnings, type Row, type Spec, subsetName, subsetSpec } from 'annuli';
import type { LoadedMethod } from '../catalogue.ts';
import type { AnyResult, Block, Blocks, View } from '../method.ts';
import { namesIn } from '../sampling/design.ts';
import { borrowing } from './borrowing.ts';
import { leading, quantitiesOf } from './estimates.ts';
import { acrossFigure, type Drawing, GroupColours, tradeOffFigure } from './figures.ts';
import { panelsFigure } from './panels.ts';
import type { Divided, Navigation, Presentation } from './presentation.ts';
import { subsetTable, subsetTableOnPaper } from './table.ts';
import './way-back.ts';
import { finding, methodsParagraph } from './words.ts';

const TABULATED = 3;
const PLOTTED = 6;
const MOST_PANELS_ON_PAPER = 120;

/** `spec` is the user's own, without the defaults that the result has filled in. */
export function presentSubsets(
  fitted: AnyResult,
  spec: Spec,
  method: LoadedMethod,
  navigation: Navigation,
): Presentation {
  const result = fitted as Divided;
  const { subsets } = result.tables;
  const quantities = quantitiesOf(result, method.terms);
  const groups = [...new Set(quantities.flatMap(({ columns }) => columns.flatMap(({ group }) => group ?? [])))];
  const open = (row: Row): void =>
    navigation.leave(
      subsetSpec(spec, row),
      `${namesIn(result.spec.by).join(' / ')}: ${subsetName(row)}`,
      String(row.by),
    );
  const drawing: Drawing = { result, colours: new GroupColours(groups), open };

  // These are made once, so that sorting the table does not draw them again.
  const sentence: Block = { kind: 'sentence', text: finding(result, quantities) };
  const across = quantities.length > 0 && acrossFigure(drawing, leading(quantities, PLOTTED));
  const tradeOff = tradeOffFigure(drawing, quantities);
  const offer = borrowing(result, navigation);
  const tabulated = leading(quantities, TABULATED);

  const blocks = (view: View): Blocks => {
    const { content, shown } = subsetTable(result, tabulated, view, open);
    return [
      across,
      sentence,
      { kind: 'custom', content },
      // With many subsets the warnings would push the table out of sight.
      { kind: 'warnings' },
      offer?.isUrgent && offer.block,
      tradeOff,
      panelsFigure(drawing, shown, shown.length < subsets.length ? 'The subsets on the table’s present page. ' : ''),
      !offer?.isUrgent && offer?.block,
    ];
  };
  const onPaper = (): Block[] => {
    const which = subsets.length > MOST_PANELS_ON_PAPER ? `The first ${MOST_PANELS_ON_PAPER} subsets. ` : '';
    const panels = panelsFigure(drawing, subsets.slice(0, MOST_PANELS_ON_PAPER), which);
    return [across, sentence, tradeOff, subsetTableOnPaper(result, tabulated), panels].filter((block) => !!block);
  };
  return {
    result: { ...fitted, warnings: gatheredWarnings(result) },
    method: {
      ...method,
      blocks: blocks as LoadedMethod['blocks'],
      methodsParagraph: () => methodsParagraph(result, method),
      script: undefined,
    },
    onPaper,
  };
}
