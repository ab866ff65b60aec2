/** The models of a result, and the one that the user is looking at. */
import type { ResultOf } from 'annuli';
import type { TemplateResult } from 'lit';
import { selectField } from '../../frame/fields.ts';
import type { LegendEntry, View } from '../../method.ts';
import { series } from '../../plots/colours.ts';

export const MODELS: Record<string, string> = {
  I: 'I: ages as recorded',
  II: 'II: plus time of capture',
  III: 'III: seasonal growth',
  IV: 'IV: spawning time',
  V: 'V: season and spawning',
};

/** Each model keeps its colour, whichever others are fitted. */
const SERIES: Record<string, number> = { I: 6, II: 1, III: 3, IV: 5, V: 2 };

export type OfModel = { model: string };

export const modelsIn = (rows: OfModel[]): string[] =>
  Object.keys(MODELS).filter((model) => rows.some((row) => row.model === model));

export const rowsOf = <R extends OfModel>(rows: R[], model: string): R[] => rows.filter((row) => row.model === model);

export const colourIn =
  ({ tables: { models } }: ResultOf<'survey'>) =>
  (row: OfModel): string =>
    series(models.length > 1 ? SERIES[row.model] : 0);

export const modelLegend = (result: ResultOf<'survey'>, rows: OfModel[]): LegendEntry[] =>
  modelsIn(rows).map((model) => ({ label: MODELS[model], colour: colourIn(result)({ model }), mark: 'line' }));

/** Among the models in `rows`: the user's choice, or else the best. */
export function focusIn({ result, choices }: View<'survey'>, rows: OfModel[]): string {
  const offered = modelsIn(rows);
  const ranked = result.tables.models.map(({ model }) => model).filter((model) => offered.includes(model));
  return ranked.find((model) => model === choices.model) ?? ranked[0];
}

export function modelPicker(
  view: View<'survey'>,
  rows: OfModel[],
  id: string,
  label: string,
): TemplateResult | undefined {
  const choices = modelsIn(rows).map((model): [string, string] => [model, MODELS[model]]);
  if (choices.length < 2) return undefined;
  return selectField({
    id,
    label,
    value: focusIn(view, rows),
    choices,
    onChange: (model) => view.choose('model', model),
  });
}
