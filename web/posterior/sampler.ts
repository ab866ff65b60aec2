/** The sampler's options, and its sentence for a methods paragraph. */
import type { Result } from 'annuli';
import { html, type TemplateResult } from 'lit';
import { counted, level } from '../format.ts';
import { fold } from '../frame/fields.ts';
import type { Form } from '../frame/form.ts';

export const samplerControls = (form: Form): TemplateResult =>
  fold(
    'Sampler and intervals',
    html`${form.level()} ${form.number('draws')} ${form.number('chains')}
    ${form.number('warmup')} ${form.number('acceptance')} ${form.number('seed')}`,
  );

export function samplerSentence(result: Result): string {
  const { spec, tables } = result;
  const all = (key: string): number[] => tables.convergence.map((row) => Number(row[key]));
  const divergences = all('divergences').reduce((sum, count) => sum + count);
  return [
    `We drew from the posterior with the No-U-Turn sampler, in ${counted(Number(spec.chains), 'chain')} of ${counted(Number(spec.draws), 'draw')} after ${spec.warmup} of warm-up.`,
    `The largest rank-normalised R-hat was ${Math.max(...all('rhat')).toFixed(3)} and the smallest bulk effective sample size ${Math.floor(Math.min(...all('ess')))}, with ${counted(divergences, 'divergent transition')}.`,
    `We report posterior means and central ${level(result)} credible intervals.`,
  ].join(' ');
}
