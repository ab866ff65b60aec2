/** The result in sentences. */
import type { ResultOf, Row, RowOf } from 'annuli';
import { counted, estimate, listed, number } from '../../format.ts';
import { priorInWords } from '../../posterior/priors.ts';
import { samplerSentence } from '../../posterior/sampler.ts';
import { modelsIn, type OfModel, rowsOf } from './models.ts';
import { weightInWords } from './weight.ts';

const AGES: Record<string, string> = {
  I: 'the age as recorded',
  II: 'the winters survived plus the time of capture',
  III: 'the winters survived plus the share of the year’s growth done at capture',
  IV: 'the winters survived plus the time of capture, less an unknown spawning time',
  V: 'the winters survived plus the share of the year’s growth done at capture, less that done at an unknown spawning time',
};

/** A model is clearly worse only where the difference and its standard error show it. */
const isTied = ({ difference, differenceSe }: RowOf<'survey', 'models'>): boolean =>
  difference === null || differenceSe === null || difference < Math.max(2 * differenceSe, 2);
const named = (rows: OfModel[]): string => `${rows.length === 1 ? 'model' : 'models'} ${listed(modelsIn(rows))}`;

export function finding(result: ResultOf<'survey'>): string {
  const { estimates, models } = result.tables;
  const [best] = models;
  const of = (name: string): Row => estimates.find((row) => row.model === best.model && row.name === name) ?? {};
  const values = `Linf is ${estimate(result, of('Linf'), 'length')} and K is ${estimate(result, of('K'))}`;
  const caution = result.tables.convergence.find((row) => row.model === best.model)?.converged
    ? ''
    : ', but its chains did not converge';
  if (models.length === 1) return `Under model ${best.model}, ${best.meaning}, ${values}${caution}.`;
  return `Model ${best.model}, ${best.meaning}, ranks first. Under it ${values}${caution}.`;
}

/** What the user could add, when not all models apply. */
export function nextStep({ statistics, spec }: ResultOf<'survey'>): string | false {
  if (statistics.times === 0) {
    return 'With no time of capture, this is a Bayesian von Bertalanffy fit. Set what you know of the stock under “Priors”: a prior on Linf matters most when there are few old fish. To compare the other models, choose a column for the quarter, month or date.';
  }
  return (
    !spec.spawning &&
    'Give the peak and the length of the spawning season to fit models IV and V, which allow for fish of one recorded age being months apart.'
  );
}

export function rankingInWords({ tables: { models } }: ResultOf<'survey'>): string {
  const [best, ...others] = models;
  const [tied, worse] = [others.filter(isTied), others.filter((row) => !isTied(row))];
  const leaders = [best, ...tied];
  const allLead = (names: string[]): boolean =>
    leaders.every((row) => names.includes(row.model)) && worse.some((row) => !names.includes(row.model));
  const matters = [
    allLead(['IV', 'V']) && 'the spread of spawning times',
    allLead(['III', 'V']) &&
      worse.some((row) => row.model === (best.model === 'V' ? 'IV' : 'II')) &&
      'the season of growth',
  ].filter((item) => item !== false);
  return [
    worse.length > 0 &&
      `Model ${best.model} would predict the lengths of new fish clearly better than ${named(worse)}.`,
    tied.length > 0 &&
      `These data cannot tell ${worse.length > 0 ? 'it' : `model ${best.model}`} from ${named(tied)}, so the simpler will do.`,
    matters.length > 0 &&
      `So ${listed(matters)} ${matters.length > 1 ? 'matter' : 'matters'} here, and a curve that ignores ${matters.length > 1 ? 'them' : 'it'} can be precise and wrong.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function methodsParagraph(result: ResultOf<'survey'>): string {
  const { spec, statistics, tables } = result;
  const models = modelsIn(tables.models);
  const priors = rowsOf(tables.priors, models.at(-1) ?? '').filter(
    (row) => row.name !== 'share' || row.distribution !== 'beta' || spec.priors?.share,
  );
  return [
    `We fitted the von Bertalanffy growth function to ${counted(statistics.n, 'fish', 'fish')} with lognormal errors, following Spence and Turtle (2017).`,
    `A fish’s effective age was ${listed(models.map((model) => `${AGES[model]} (model ${model})`))}.`,
    tables.chosenFish &&
      `Spawning times followed a von Mises distribution (mu = ${number(statistics.mu)}, tau = ${number(statistics.tau)}) and were integrated out by Gaussian quadrature. A year class was the fish of one ${spec.spawning?.yearClass === 'season' ? 'spawning season' : 'calendar year'}.`,
    tables.season &&
      `Growth within the year was ${spec.season === 'somers' ? 'sinusoidal (Somers 1988)' : 'piecewise linear and rising'}.`,
    `The priors were: ${[...new Set(priors.map(priorInWords))].join('; ')}.`,
    samplerSentence(result),
    models.length > 1 &&
      'Models were ranked by WAIC, from the density of length with any spawning time integrated out.',
    spec.yield &&
      `Yield per recruit was computed for each posterior draw, with ${weightInWords(result)} and mortality and selectivity by age.`,
  ]
    .filter(Boolean)
    .join(' ');
}
