import { isNumeric, shapeOf } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { locationOf } from '../../curves.ts';
import { counted } from '../../format.ts';
import { checkField, checksField, fold } from '../../frame/fields.ts';
import type { Form } from '../../frame/form.ts';
import { curveLabels } from './curves.ts';
import {
  changeModel,
  choicesOf,
  columnsOf,
  curvesOf,
  firstCandidates,
  ofStocks,
  predictorsOf,
  randomOf,
  termLabel,
  termOf,
} from './specs.ts';

function parameterNames({ spec }: Form<'mixed'>): string[] {
  return ['Linf', 'K', [...new Set(curvesOf(spec).map(locationOf))].join(' or ')];
}

/** Every column but the id, the age, the length, the count and any rings, as a term. Years as stocks can have a trend. */
function spareColumns({ table, spec, result }: Form<'mixed'>): string[] {
  const roles = { ...result?.spec.columns, ...spec.columns };
  const ids = [roles.id ?? []].flat();
  const hasTrend = (id: string) => ofStocks(spec) && table && isNumeric(table, id);
  const taken = [
    ...(ids.length > 1 ? ids.slice(ofStocks(spec) ? ids.length : -1) : ids.filter((id) => !hasTrend(id))),
    roles.age,
    roles.length,
    roles.count,
    ...((table && shapeOf(table)?.columns) ?? []),
  ];
  return (table?.columns ?? []).filter(({ name }) => !taken.includes(name)).map(({ name }) => termOf(name));
}

const replaced = <T>(list: T[], at: number, item: T): T[] => list.map((old, index) => (index === at ? item : old));

function predictorControls(form: Form<'mixed'>): TemplateResult {
  const columns = spareColumns(form);
  const [examples, rule] = ofStocks(form.spec)
    ? ['depth or region', 'must describe a whole stock, as its depth or region does']
    : ['population or sex', 'must stay the same all of a fish’s life'];
  if (columns.length === 0) {
    return html`<small>The table has no further column, such as a ${examples}, by which growth could differ.</small>`;
  }
  const predictors = predictorsOf(form.spec);
  const field = (name: string, index: number): TemplateResult => {
    const ticked = columns.filter((column) => predictors[index].includes(column));
    const pairs = ticked.flatMap((first, at) => ticked.slice(at + 1).map((second) => `${first}:${second}`));
    return checksField({
      id: `predictors-${index}`,
      label: form.label(`predictors.${name}`),
      help: index === 2 ? `A predictor ${rule}. Tick two to be offered their interaction.` : undefined,
      choices: [...new Set([...columns, ...pairs, ...predictors[index]])].map((term) => [term, termLabel(term)]),
      values: predictors[index],
      onChange: (terms) => changeModel(form, { predictors: replaced(predictors, index, terms) }),
    });
  };
  return html`${parameterNames(form).map(field)}`;
}

function categoryControl(form: Form<'mixed'>): TemplateResult | typeof nothing {
  const { table, spec } = form;
  const used = new Set(choicesOf(spec).flat(2).flatMap(columnsOf));
  const numeric = [...used].filter((name) => table && name !== spec.columns?.group && isNumeric(table, name));
  if (numeric.length === 0) return nothing;
  return form.names('categories', numeric, {
    help: 'Ticked, each value has its own estimate, as for years of birth. Otherwise there is one slope.',
  });
}

function variationControls(form: Form<'mixed'>): TemplateResult {
  const random = randomOf(form.spec);
  return html`
    ${checksField({
      id: 'random',
      label: form.label('random'),
      choices: parameterNames(form).map((name, index) => [String(index), name]),
      values: random.map(String),
      onChange: (indices) => changeModel(form, { random: indices.map(Number) }),
    })}
    ${random.length > 1 ? form.flag('correlated') : nothing}
  `;
}

function validationControls(form: Form<'mixed'>): TemplateResult {
  const isOn = form.get('validate') !== undefined;
  return html`
    ${checkField({
      id: 'validate',
      label: form.label('validate'),
      help: 'Hides all but the first length of some fish, fits again, and predicts what was hidden.',
      value: isOn,
      onChange: (on) => form.set('validate', on ? { replicates: 5 } : undefined),
    })}
    ${
      isOn
        ? html`<div class="pair">
            ${form.number('validate.replicates', { help: undefined })}
            ${form.number('seed', { help: undefined })}
          </div>`
        : nothing
    }
  `;
}

function rankingControls(form: Form<'mixed'>): TemplateResult {
  const { spec } = form;
  const [curves, choices, predictors] = [curvesOf(spec), choicesOf(spec), predictorsOf(spec)];
  const toggle = checkField({
    id: 'rank',
    label: form.label('candidates'),
    help: 'Fits every combination that you tick, and shows the best.',
    value: spec.candidates !== undefined,
    onChange: (on) => changeModel(form, { candidates: on ? firstCandidates(spec) : null }),
  });
  if (!spec.candidates) return toggle;
  const field = (name: string, index: number): TemplateResult => {
    const sets = [[], ...spareColumns(form).map((column) => [column]), predictors[index], ...choices[index]];
    const offered = new Map(
      sets.map((set): [string, string] => [JSON.stringify(set), set.map(termLabel).join(' + ') || 'none']),
    );
    return checksField({
      id: `candidates-${index}`,
      label: form.label(`candidates.${name}`),
      choices: [...offered],
      values: choices[index].map((set) => JSON.stringify(set)),
      onChange: (ticked) => {
        const sets = ticked.length > 0 ? ticked.map((set) => JSON.parse(set)) : [[]];
        changeModel(form, { candidates: { curves, choices: replaced(choices, index, sets) } });
      },
    });
  };
  const count = choices.reduce((product, sets) => product * sets.length, curves.length);
  return html`
    ${toggle}
    ${checksField({
      id: 'candidate-curves',
      label: form.label('candidates.curves'),
      choices: Object.entries(curveLabels(ofStocks(spec))),
      values: curves,
      onChange: (ticked) => changeModel(form, { candidates: { curves: ticked.length > 0 ? ticked : curves, choices } }),
    })}
    ${parameterNames(form).map(field)}
    <small>${counted(count, 'model')}. To try several predictors together, tick them in the model before you rank.</small>
  `;
}

export function controls(form: Form<'mixed'>): TemplateResult {
  const isRanking = form.get('candidates') !== undefined;
  const areFish = !ofStocks(form.spec);
  const model = html`
    ${form.choice('curve', curveLabels(!areFish), (curve) => changeModel(form, { curve }))}
    ${predictorControls(form)} ${categoryControl(form)}
  `;
  const more = html`
    ${form.level()}
    ${form.numbers('predict.ages', { help: 'Type ages, such as 3, 5, for a table of them.' })}
    ${form.number('listedFish')} ${areFish ? form.choice('integration') : nothing}
  `;
  return html`
    ${isRanking ? nothing : fold(form.label('predictors'), model, true)}
    ${fold('Compare models', html`${rankingControls(form)} ${isRanking ? categoryControl(form) : nothing}`, true)}
    ${fold(areFish ? 'Individual variation' : 'Variation between stocks', variationControls(form), true)}
    ${areFish ? fold(form.label('predict'), validationControls(form), true) : nothing}
    ${fold('More', more)}
  `;
}
