import type { RowOf, Spec } from 'annuli';
import { html, nothing, svg, type TemplateResult } from 'lit';
import { dateAt, dayOf, MONTHS } from '../../calendar.ts';
import { number } from '../../format.ts';
import { type Draft, drafted } from '../../frame/draft.ts';
import { fold, parseNumber, selectField, textField } from '../../frame/fields.ts';
import type { Form } from '../../frame/form.ts';
import { MUTED, series } from '../../plots/colours.ts';
import { samplerControls } from '../../posterior/sampler.ts';
import { curveFields, priorFields } from './curve.ts';
import { MODELS } from './models.ts';

const twoDigits = (value: number | string): string => String(value).padStart(2, '0');

/** The month and the day of the peak, however it was given; blank when it was not. */
function peakOf({ values: { peak, mu } }: Draft): string[] {
  if (typeof mu !== 'number') return typeof peak === 'string' ? peak.split('-') : ['', ''];
  return [dateAt(mu).getUTCMonth() + 1, dateAt(mu).getUTCDate()].map(twoDigits);
}

/** The season at a glance, beside its inputs. The results have it in full. */
function seasonSketch(rows: RowOf<'survey', 'spawning'>[], peak: string): TemplateResult {
  const highest = Math.max(...rows.map((row) => row.density));
  const outline = rows.map((row) => `${240 * row.time},${42 - (40 * row.density) / highest}`).join(' ');
  const initial = (name: string, month: number): TemplateResult =>
    svg`<text x=${20 * month + 10} y="55">${name[0]}</text>`;
  return html`<svg viewBox="0 0 240 58" role="img" aria-label="The spawning season, with its peak on ${peak}">
    <polygon points="0,42 ${outline} 240,42" fill=${series(0)} fill-opacity="0.3" stroke=${series(0)}></polygon>
    <g fill=${MUTED} font-size="10" text-anchor="middle">${MONTHS.map(initial)}</g>
  </svg>`;
}

/** A season typed from scratch is one year class, as age readers count it. A saved one keeps what it had. */
function withYearClass(draft: Draft): Draft {
  const change = (changes: Spec): void => {
    const { yearClass, ...season } = { ...draft.values, ...changes };
    const isEmpty = Object.values(season).every((value) => value === undefined);
    const isNew = Object.keys(draft.values).length === 0;
    draft.change({ ...changes, yearClass: isEmpty ? undefined : isNew ? 'season' : yearClass });
  };
  return { ...draft, change };
}

function yearClassField(form: Form<'survey'>, { values, change }: Draft): TemplateResult {
  return selectField({
    id: 'option-spawning.yearClass',
    label: form.label('spawning.yearClass'),
    help: 'It matters when the season spans 1 January.',
    value: String(values.yearClass ?? 'calendar'),
    choices: [
      ['season', 'One spawning season'],
      ['calendar', 'One calendar year'],
    ],
    onChange: (yearClass) => change({ yearClass }),
  });
}

function seasonFields(form: Form<'survey'>, draft: Draft): TemplateResult {
  const [month, day] = peakOf(draft);
  const setPeak = (newMonth: string, newDay: string): void =>
    draft.change({ mu: undefined, peak: newMonth ? `${newMonth}-${twoDigits(newDay.trim() || 15)}` : undefined });
  const inUse = form.get('spawning') ? form.result : undefined;
  // Each number has a rival, which it replaces; the one not given shows what it comes to.
  const field = (key: 'weeks' | 'mu' | 'tau', rival: string, help?: string): TemplateResult =>
    textField({
      id: `option-spawning.${key}`,
      label: form.label(`spawning.${key}`),
      help,
      value: String(draft.values[key] ?? ''),
      placeholder: number(inUse?.statistics[key]),
      onChange: (text) => draft.change({ [key]: parseNumber(text), ...(text.trim() && { [rival]: undefined }) }),
    });
  const months = MONTHS.map((name, index): [string, string] => [twoDigits(index + 1), name]);
  return html`
    <div class="pair">
      ${selectField({ id: 'peak-month', label: 'Peak month', value: month, choices: [['', 'Not given'], ...months], onChange: (chosen) => setPeak(chosen, day) })}
      ${textField({ id: 'peak-day', label: form.label('spawning.peak'), value: day.replace(/^0/, ''), onChange: (typed) => setPeak(month, typed) })}
    </div>
    ${field('weeks', 'tau', 'The weeks in which 95 % of the fish are spawned.')}
    ${inUse?.tables.spawning ? seasonSketch(inUse.tables.spawning, dayOf(inUse.statistics.mu)) : nothing}
    <div class="pair">${field('mu', 'peak', 'From 0 to 1.')}${field('tau', 'weeks', '0 is even all year.')}</div>
    ${Object.keys(draft.values).length > 0 ? yearClassField(form, draft) : nothing}
  `;
}

export function controls(form: Form<'survey'>): TemplateResult {
  const isUntimed = form.result?.statistics.times === 0;
  const season = drafted({
    form,
    key: 'spawning',
    missing: ({ peak, mu, weeks, tau }) => [
      (peak ?? mu) === undefined && 'the peak',
      (weeks ?? tau) === undefined && 'the length in weeks',
    ],
    fields: (draft) => seasonFields(form, withYearClass(draft)),
  });
  const models = html`
    ${form.names('models', Object.entries(MODELS), { help: 'With none ticked, all that your inputs allow are fitted.' })}
    ${form.choice('season', { piecewise: 'A share for each survey', somers: 'Somers’s sine wave', vonMises: 'Smooth (von Mises)' })}
    ${form.flag('eachSeason')}
  `;
  return html`
    ${isUntimed && !form.get('spawning') ? nothing : fold(form.label('spawning'), season, true)}
    ${fold('Curve', curveFields(form), isUntimed || form.text('curve') !== 'vonBertalanffy')}
    ${fold('Priors', priorFields(form), isUntimed || form.get('priors') !== undefined)}
    ${isUntimed && !form.get('models') && !form.get('eachSeason') ? nothing : fold('Models', models, form.get('models') !== undefined)}
    ${samplerControls(form)}
  `;
}
