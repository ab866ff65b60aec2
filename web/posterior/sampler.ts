/** The sampler's options, and its sentence for a methods paragraph. */

import type { ResultOf, RowOf } from 'annuli';
import { html, type TemplateResult } from 'lit';
import { counted, level } from '../format.ts';
import { fold } from '../frame/fields.ts';
import type { Form } from '../frame/form.ts';
import { numbersIn } from '../rows.ts';

/** The methods whose results have the tables of a posterior. */
export type Bayesian = 'partition' | 'survey';

export const samplerControls = (form: Form<Bayesian>): TemplateResult =>
  fold(
    'Sampler and intervals',
    html`${form.level()} ${form.number('draws')} ${form.number('chains')}
    ${form.number('warmup')} ${form.number('acceptance')} ${form.number('seed')}`,
  );

export function samplerSentence(result: ResultOf<Bayesian>): string {
  const { spec, tables } = result;
  const chains: RowOf<Bayesian, 'convergence'>[] = tables.convergence;
  const [rhats, sizes] = [numbersIn(chains.map(({ rhat }) => rhat)), numbersIn(chains.map(({ ess }) => ess))];
  const divergences = counted(
    chains.reduce((sum, row) => sum + row.divergences, 0),
    'divergent transition',
  );
  return [
    `We drew from the posterior with the No-U-Turn sampler, in ${counted(spec.chains, 'chain')} of ${counted(spec.draws, 'draw')} after ${spec.warmup} of warm-up.`,
    rhats.length === chains.length && sizes.length === chains.length
      ? `The largest rank-normalised R-hat was ${Math.max(...rhats).toFixed(3)} and the smallest bulk effective sample size ${Math.floor(Math.min(...sizes))}, with ${divergences}.`
      : `R-hat or the effective sample size could not be computed, and the chains had ${divergences}.`,
    `We report posterior means and central ${level(result)} credible intervals.`,
  ].join(' ');
}
