/** Yield per recruit: its inputs, its curve, and how the advice changes with the model. */

import { dot } from '@observablehq/plot';
import type { ResultOf, RowOf, Spec } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { downloadRows } from '../../export/download.ts';
import { interval, level, number } from '../../format.ts';
import { type Draft, drafted } from '../../frame/draft.ts';
import { parseNumbers, textField } from '../../frame/fields.ts';
import type { Form } from '../../frame/form.ts';
import type { Block, Blocks, ColumnFormat, FigureBlock, View } from '../../method.ts';
import { MUTED, SURFACE } from '../../plots/colours.ts';
import { band, CONFIDENCE_OPACITY, curveLine } from '../../plots/marks.ts';
import { having, numbersIn } from '../../rows.ts';
import { LABELS } from './labels.ts';
import { colourIn, modelLegend, modelsIn, rowsOf } from './models.ts';
import { missingOfWeight, weightFields, weightTable } from './weight.ts';

const HIGHEST_F = 4;

const missingOf = (form: Form<'survey'>, values: Spec): (string | false)[] => [
  ...missingOfWeight(form, values),
  ...['mortality', 'selectivity'].map((key) => values[key] === undefined && `the ${key}`),
];

function yieldFields(view: View<'survey'>, draft: Draft): TemplateResult {
  const list = (key: string, help: string): TemplateResult =>
    textField({
      id: `option-yield.${key}`,
      label: LABELS[`yield.${key}`],
      help,
      lines: 3,
      value: [draft.values[key] ?? []].flat().join(' '),
      onChange: (text) => draft.change({ [key]: text.trim() === '' ? undefined : parseNumbers(text) }),
    });
  // A weight chosen under "Columns" can complete what was typed here.
  const isWaiting = !view.form.get('yield') && !missingOf(view.form, draft.values).some(Boolean);
  return html`
    ${weightFields(view, draft)}
    <div class="pair">
      ${list('mortality', 'By age from 0. Type, or paste a row or a column.')}
      ${list('selectivity', 'By age from 0: 0 is not caught, 1 is fully fished.')}
    </div>
    <div class="pair">
      ${draft.number('oldest', LABELS['yield.oldest'], { placeholder: 'optional', help: 'The last value of each list holds up to this age.' })}
    </div>
    ${isWaiting ? html`<button @click=${() => draft.change({})}>Compute the yield</button>` : nothing}
  `;
}

type Advice = Pick<RowOf<'survey', 'yield'>, 'estimate' | 'lower' | 'upper'>;

const NO_ADVICE: Advice = { estimate: null, lower: null, upper: null };

const adviceOf = (result: ResultOf<'survey'>, model: string, name: string): Advice =>
  result.tables.yield?.find((row) => row.model === model && row.name === name) ?? NO_ADVICE;

function adviceInWords(result: ResultOf<'survey'>): string {
  const { best } = result.statistics;
  const target = (name: string): string => {
    const row = adviceOf(result, best, name);
    return row.estimate === null
      ? `there is no ${name} up to F = ${HIGHEST_F}`
      : `${name} is ${number(row.estimate)} (${interval(row)})`;
  };
  const opening = `Under model ${best}, ${target('Fmax')} and ${target('F0.1')}.`;
  const hasPeaks = typeof adviceOf(result, best, 'change').estimate === 'number';
  const [name, inF, inYield] = hasPeaks ? ['Fmax', 'changeInFmax', 'change'] : ['F0.1', 'changeInF0.1', 'changeAtF0.1'];
  const changes = numbersIn([inF, inYield].map((key) => adviceOf(result, best, key).estimate));
  if (best === 'II' || changes.length < 2) return opening;
  const [ofF, ofYield] = changes.map((change) => `${Math.abs(change).toFixed(1)} % ${change < 0 ? 'lower' : 'higher'}`);
  return `${opening} Against model II, the usual way to combine surveys, ${name} is ${ofF} and the yield there ${ofYield}.`;
}

function yieldFigure(result: ResultOf<'survey'>, rows: RowOf<'survey', 'yieldCurve'>[]): FigureBlock<'survey'> {
  const colour = colourIn(result);
  const models = modelsIn(rows);
  const points = (name: string) =>
    having(
      models.map((model) => ({
        model,
        F: adviceOf(result, model, name).estimate,
        yield: adviceOf(result, model, `yieldAt${name}`).estimate,
      })),
      'F',
    );
  const [peaks, tenths] = [points('Fmax'), points('F0.1')];
  const marked = [...peaks, ...tenths].map((point) => point.F);
  const lastF = tenths.length < models.length ? HIGHEST_F : Math.min(2.5 * Math.max(...marked), HIGHEST_F);
  const highest = Math.max(
    ...having(rows, 'upper')
      .filter((row) => row.F <= lastF)
      .map((row) => row.upper),
  );
  return {
    kind: 'figure',
    title: 'Yield against fishing',
    summary: `Yield per recruit, with ${level(result)} credible bands that carry the uncertainty of growth alone. Filled dots mark Fmax, and open ones F0.1.`,
    rows,
    source: 'yieldCurve',
    legend: [...modelLegend(result, rows), { label: 'Fmax', colour: MUTED, mark: 'dot' }],
    panels: () => [
      {
        height: 320,
        x: { label: 'Fishing mortality, F', domain: [0, lastF] },
        y: { label: 'Yield per recruit', domain: [0, 1.05 * highest] },
        marks: [
          models.map((model) => [
            band(rowsOf(rows, model), 'F', ['lower', 'upper'], colour({ model }), CONFIDENCE_OPACITY),
            curveLine(rowsOf(rows, model), 'F', 'yield', colour({ model })),
          ]),
          dot(peaks, { x: 'F', y: 'yield', r: 4.5, fill: colour, stroke: SURFACE }),
          dot(tenths, { x: 'F', y: 'yield', r: 4, fill: SURFACE, stroke: colour }),
        ],
      },
    ],
  };
}

function adviceTable(
  result: ResultOf<'survey'>,
  title: string,
  names: string[],
  models: string[],
): Block<'survey'> | false {
  const inShort = (row: Advice): string => `${number(row.estimate)} (${interval(row)})`;
  const rows = models.map((model) => ({
    model,
    ...Object.fromEntries(names.map((name) => [name, inShort(adviceOf(result, model, name))])),
  }));
  const formats = ['model', ...names].map((name): ColumnFormat => ({ name, kind: 'text' }));
  const note = `Estimates with their ${level(result)} credible intervals.`;
  const controls = html`<button @click=${() => downloadRows('yield', result.tables.yield ?? [])}>Download as numbers</button>`;
  return (
    rows.length > 0 && {
      kind: 'table',
      title,
      note,
      rows,
      source: formats,
      controls: names.includes('Fmax') ? controls : undefined,
    }
  );
}

export function yieldBlocks(view: View<'survey'>): Blocks<'survey'> {
  const { result, form } = view;
  const inputs = drafted({
    form,
    key: 'yield',
    missing: (values) => missingOf(form, values),
    fields: (draft) => yieldFields(view, draft),
  });
  const panel: Block<'survey'> = {
    kind: 'custom',
    content: html`<div class="block-head"><h3>${result.tables.yield ? 'Weight, mortality and selectivity' : 'For yield per recruit, give the weight, mortality and selectivity'}</h3></div>${inputs}`,
  };
  if (!result.tables.yield || !result.tables.yieldCurve) return [panel, weightTable(result)];
  const models = modelsIn(result.tables.yield);
  const compared = models.includes('II') ? models.filter((model) => model !== 'II') : [];
  return [
    panel,
    weightTable(result),
    yieldFigure(result, result.tables.yieldCurve),
    { kind: 'sentence', text: adviceInWords(result) },
    adviceTable(result, 'Reference points', ['Fmax', 'yieldAtFmax', 'F0.1', 'yieldAtF0.1'], models),
    adviceTable(
      result,
      'Change against model II',
      ['changeInFmax', 'change', 'changeInF0.1', 'changeAtF0.1'],
      compared,
    ),
  ];
}
