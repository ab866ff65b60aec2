/** The result in sentences. */
import type { ResultOf, Row, RowOf } from 'annuli';
import { curveName } from '../../curves.ts';
import { counted, estimate, listed, number } from '../../format.ts';
import { priorInWords } from '../../posterior/priors.ts';
import { samplerSentence } from '../../posterior/sampler.ts';
import { curveParameters, isLength } from './curve.ts';
import { modelsIn, type OfModel, rowsOf } from './models.ts';
import { weightInWords } from './weight.ts';

const AGES: Record<string, string> = {
  I: 'the age as recorded',
  II: 'the winters survived plus the time of capture',
  III: 'the winters survived plus the share of the year’s growth done at capture',
  IV: 'the winters survived plus the time of capture, less an unknown spawning time',
  V: 'the winters survived plus the share of the year’s growth done at capture, less that done at an unknown spawning time',
};

const SEASONS: Record<string, string> = {
  piecewise: 'was piecewise linear and rising',
  somers: 'was sinusoidal (Somers 1988)',
  vonMises: 'followed a von Mises distribution function',
};

/** A model is clearly worse only where the difference and its standard error show it. */
const isTied = ({ difference, differenceSe }: RowOf<'survey', 'models'>): boolean =>
  difference === null || differenceSe === null || difference < Math.max(2 * differenceSe, 2);
const named = (rows: OfModel[]): string =>
  `${modelsIn(rows).length === 1 ? 'model' : 'models'} ${listed(modelsIn(rows))}`;

export function finding(result: ResultOf<'survey'>): string {
  const { estimates, models } = result.tables;
  const [best] = models;
  const of = (name: string): Row => estimates.find((row) => row.model === best.model && row.name === name) ?? {};
  const { curve } = result.spec;
  const told = curveParameters(result).filter((name) => name !== 't0' && name !== 'ti');
  const values = `${curve === 'vonBertalanffy' ? '' : `the ${curveName(curve)} curve’s `}${listed(told.map((name) => `${name} is ${estimate(result, of(name), isLength(name) ? 'length' : '')}`))}`;
  const caution = result.tables.convergence.find((row) => row.model === best.model)?.converged
    ? ''
    : ', but its chains did not converge';
  if (models.length === 1) return `Under model ${best.model}, ${best.meaning}, ${values}${caution}.`;
  return `Model ${best.model}, ${best.meaning}, ranks first. Under it ${values}${caution}.`;
}

/** What the user could add, when not all models apply. */
export function nextStep(result: ResultOf<'survey'>): string | false {
  const { statistics, spec } = result;
  if (statistics.times === 0) {
    const advice = curveParameters(result).includes('Linf')
      ? ': a prior on Linf matters most when there are few old fish, and one on L0 when there are few young'
      : '';
    return `With no time of capture, this is a Bayesian ${curveName(spec.curve)} fit. Set what you know of the stock under “Priors”${advice}. To compare the other models, choose a column for the quarter, month or date.`;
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

/** Its parameters and constants, unless they are the usual ones. */
function curveDetails(result: ResultOf<'survey'>): string {
  const { fixed, referenceAges } = result.spec;
  const names = curveParameters(result);
  const details = [
    `parameters ${listed(names)}`,
    ...Object.entries(fixed ?? {}).map(([name, value]) => `${name} = ${value}`),
    ...(referenceAges ? [`reference ages ${listed(referenceAges.map((age) => number(age)))}`] : []),
  ];
  return names.join() === 'Linf,K,t0' ? '' : ` (${details.join('; ')})`;
}

export function methodsParagraph(result: ResultOf<'survey'>): string {
  const { spec, statistics, tables } = result;
  const models = modelsIn(tables.models);
  const priors = rowsOf(tables.priors, models.at(-1) ?? '').filter(
    (row) => row.name !== 'share' || row.distribution !== 'beta' || spec.priors?.share,
  );
  return [
    `We fitted the ${curveName(spec.curve)} growth function${curveDetails(result)} to ${counted(statistics.n, 'fish', 'fish')} with lognormal errors, following Spence and Turtle (2017).`,
    `A fish’s effective age was ${listed(models.map((model) => `${AGES[model]} (model ${model})`))}.`,
    tables.chosenFish &&
      `Spawning times followed a von Mises distribution (mu = ${number(statistics.mu)}, tau = ${number(statistics.tau)}) and were integrated out by Gaussian quadrature. A year class was the fish of one ${spec.spawning?.yearClass === 'season' ? 'spawning season' : 'calendar year'}.`,
    tables.season && `Growth within the year ${SEASONS[spec.season]}.`,
    `The priors were: ${[...new Set(priors.map(priorInWords))].join('; ')}.`,
    samplerSentence(result),
    models.length > 1 &&
      'Models were ranked by WAIC, from the density of length with any spawning time integrated out, and checked by Pareto-smoothed leave-one-out cross-validation (Vehtari et al. 2017).',
    tables.bySeason &&
      `We also fitted each survey season alone, under ${named(tables.bySeason)} and with the same priors.`,
    spec.yield &&
      `Yield per recruit was computed for each posterior draw, with ${weightInWords(result)} and mortality and selectivity by age.`,
  ]
    .filter(Boolean)
    .join(' ');
}
