/** The result in sentences. */

import type { ResultOf, RowOf } from 'annuli';
import {
  capitalised,
  counted,
  estimate,
  interval,
  level,
  listed,
  number,
  unit,
  warns,
  withUnit,
} from '../../format.ts';
import type { Grouped } from '../../plots/groups.ts';
import { having, rowsWhere } from '../../rows.ts';
import { joinedName } from '../../sampling/design.ts';
import { curveParameters } from './parameters.ts';
import { isDesignBased, modelsObservation, samplingSentences } from './sampling-words.ts';
import { CURVES } from './terms.ts';

const MOST_NAMED_GROUPS = 4;
const SEXES: Record<string, string> = { f: 'females', female: 'females', m: 'males', male: 'males' };

type Estimate = RowOf<'curve', 'estimates'>;
export type AgeAtLength = Omit<Estimate, 'name'> & { length: number };

const named = (result: ResultOf<'curve'>, name: string): Estimate[] => rowsWhere(result.tables.estimates, 'name', name);
const isKnown = (row: Omit<Estimate, 'name'>): boolean => row.estimate !== null && !row.fixed;

/** "females", or the label itself where it is not a sex. */
function who(result: ResultOf<'curve'>, { group }: Grouped): string {
  if (group === undefined) return 'fish';
  const isSex = /sex|gender/i.test(joinedName(result.spec.columns.group));
  const key = group.toLowerCase();
  return isSex && Object.hasOwn(SEXES, key) ? SEXES[key] : `fish of ${joinedName(result.spec.columns.group)} ${group}`;
}

/** The Ogle form's tr, then the ages that were asked for. */
export function agesAtLength(result: ResultOf<'curve'>): AgeAtLength[] {
  const length = result.spec.fixed?.Lr ?? undefined;
  const own =
    length === undefined
      ? []
      : named(result, 'tr')
          .filter((row) => !row.fixed)
          .map((row) => ({ ...row, length }));
  return [...own, ...(result.tables.ageAtLength ?? []).filter((row) => own.length === 0 || row.length !== length)];
}

/** Of many groups, the two extremes. */
function extremes<R extends Omit<Estimate, 'name'>>(rows: R[]): R[] {
  if (rows.length <= MOST_NAMED_GROUPS) return rows;
  const sorted = having(rows.filter(isKnown), 'estimate').sort((a, b) => a.estimate - b.estimate);
  return sorted.filter((_, index) => index === 0 || index === sorted.length - 1);
}

function reaching(result: ResultOf<'curve'>, all: AgeAtLength[]): string {
  const length = unit(result, 'length')
    ? withUnit(result, 'length', all[0].length)
    : `a length of ${number(all[0].length)}`;
  const rows = result.statistics.byGroup === 'none' ? [{ ...all[0], group: undefined }] : extremes(all);
  const phrases = rows.map((row, index) => {
    if (!isKnown(row))
      return `the curve${row.group === undefined ? '' : ` of ${who(result, row)}`} gives no age for ${length}`;
    const isFirst = !rows.slice(0, index).some(isKnown);
    return isFirst
      ? `${who(result, row)} reach ${length} at ${estimate(result, row, 'age')}`
      : `${who(result, row)} at ${estimate(result, row)}`;
  });
  return phrases.join(', ');
}

function levelling(result: ResultOf<'curve'>): string | undefined {
  const rows = extremes(named(result, 'Linf'));
  if (warns(result, 'no-growth') && !result.statistics.groups)
    return 'length does not increase with age in this sample';
  if (warns(result, 'no-asymptote') && (rows.length < 2 || !rows.every(isKnown))) {
    const least =
      rows.length === 1 && rows[0].lower != null
        ? ` (Linf is at least ${withUnit(result, 'length', rows[0].lower)})`
        : '';
    return `these data do not show where growth levels off${least}`;
  }
  const isFar = result.warnings.some(
    ({ code, severity }) => code === 'asymptote-extrapolated' && severity === 'serious',
  );
  if (isFar) return `growth has hardly begun to level off: ${growing(result)}`;
  if (rows.length === 0 || !rows.every((row) => typeof row.estimate === 'number')) return undefined;
  const value = (row: Estimate): string =>
    row.fixed ? `${withUnit(result, 'length', row.estimate)} (fixed)` : estimate(result, row, 'length');
  if (rows.length > 1)
    return `growth levels off at ${listed(rows.map((row) => `${value(row)} for ${who(result, row)}`))}`;
  const [rate, ...otherRates] = named(result, 'K');
  const pace = rate && isKnown(rate) && otherRates.length === 0 ? `, with K ${estimate(result, rate)}` : '';
  return `growth levels off at Linf ${value(rows[0])}${pace}`;
}

function growing(result: ResultOf<'curve'>): string {
  const { bands } = result.tables;
  const [first, last] = [bands[0], bands.findLast(({ group }) => group === bands[0].group) ?? bands[0]];
  return `${who(result, first)} grow from ${withUnit(result, 'length', first.estimate)} at age ${number(first.age)} to ${withUnit(result, 'length', last.estimate)} (${interval(last)}) at age ${number(last.age)}`;
}

export function finding(result: ResultOf<'curve'>): string {
  const ages = agesAtLength(result);
  const atFirstLength = ages.filter((row) => row.length === ages[0].length);
  const reach = ages.length > 0 ? reaching(result, atFirstLength) : undefined;
  const { groups = 1, byGroup } = result.statistics;
  const isCompared = groups > 1 && byGroup !== 'none';
  const parts = isCompared && reach ? [reach] : [levelling(result) ?? growing(result), reach];
  const lead = groups > 1 && !isCompared ? 'one curve serves all groups: ' : '';
  const among = isCompared && groups > MOST_NAMED_GROUPS ? `at the extremes of the ${groups} groups, ` : '';
  return `${capitalised((result.converged ? '' : 'in a fit that did not converge, ') + lead + among + parts.filter(Boolean).join('; '))}.`;
}

/** The parameters that differ between the groups. */
const differingIn = ({ statistics: { byGroup = 'none' } }: ResultOf<'curve'>): string[] =>
  byGroup === 'none' ? [] : byGroup.split(', ');

export function groupVerdict(result: ResultOf<'curve'>): string {
  const differing = differingIn(result);
  const common = curveParameters(result)
    .filter((row) => !row.fixed && row.group === undefined)
    .map((row) => row.name);
  const outcome =
    differing.length === 0
      ? 'share one curve'
      : `differ in ${listed(differing)}${common.length > 0 ? `, and share ${listed(common)}` : ''}`;
  return result.spec.byGroup
    ? `As you chose, the groups ${outcome}. The tests show what they would have chosen.`
    : `By these tests, the groups ${outcome}.`;
}

const FORM_PHRASES: Record<string, string> = {
  original: ' in its original form, with the length at age 0',
  ogle: ' in the form of Ogle & Isermann (2017)',
  gallucciQuinn: ' in the form of Gallucci & Quinn (1979)',
  francis: ' in the form of Francis (1988)',
};

const ERROR_PHRASES: Record<string, string> = {
  normal: 'by nonlinear least squares',
  lognormal: 'by least squares on log length, so that the curve is the median length',
  cv: 'by maximum likelihood, with normal errors whose standard deviation is proportional to the mean',
};

const LIKELIHOOD_PHRASES: Record<string, string> = {
  normal: 'by maximum likelihood, with normal errors',
  lognormal: 'by maximum likelihood, with lognormal errors, so that the curve is the median length',
  cv: ERROR_PHRASES.cv,
};

function fittingPhrase(result: ResultOf<'curve'>): string {
  const { errors, subsample, columns } = result.spec;
  const phrase = (modelsObservation(result) ? LIKELIHOOD_PHRASES : ERROR_PHRASES)[errors];
  return subsample || columns.samplingWeight ? phrase.replace('by ', 'by weighted ') : phrase;
}

export function methodsParagraph(result: ResultOf<'curve'>): string {
  const { spec, statistics, tables } = result;
  const fixed = Object.entries(spec.fixed ?? {}).map(([name, value]) => `${name} at ${value}`);
  const isLikelihood = spec.errors === 'cv' || modelsObservation(result);
  const hasDesign = isDesignBased(result);
  const test = hasDesign ? 'Rao-Scott' : isLikelihood ? 'likelihood-ratio' : 'extra-sum-of-squares';
  const cases = statistics.clusters === undefined ? 'fish' : 'whole clusters';
  const resampled =
    spec.resample === 'cases'
      ? `${cases}${spec.subsample ? ', each with its weights made again' : ''}`
      : 'mean-centred residuals';
  const scaled = hasDesign ? ', with each critical value scaled by that quantity’s design effect' : '';
  const band = modelsObservation(result) ? '; the confidence band of the curve is a Wald band' : '';
  const intervals: Record<string, string> = {
    profile: `profile ${isLikelihood ? 'likelihood' : 'sum-of-squares'} intervals${scaled}${band}`,
    wald: 'Wald intervals',
    bootstrap: `percentile intervals from ${number(spec.replicates)} bootstrap samples of ${resampled}, of which ${statistics.replicatesFailed} could not be fitted and ${statistics.replicatesNoAsymptote} had no asymptote`,
  };
  const differing = listed(differingIn(result)) || 'no parameter';
  const { groups = 1 } = statistics;
  return [
    `We fitted the ${CURVES[spec.curve].replace('Logistic', 'logistic')} growth curve${FORM_PHRASES[spec.form] ?? ''} to the ages and lengths of ${counted(statistics.n, 'fish', 'fish')}${spec.columns?.sd ? ', given as means with their standard deviations,' : ''} ${fittingPhrase(result)}.`,
    ...samplingSentences(result),
    fixed.length > 0 && `We fixed ${listed(fixed)}.`,
    spec.referenceAges && `The reference ages were ${listed(spec.referenceAges.map((age) => number(age)))}.`,
    groups > 1 &&
      (spec.byGroup || !tables.tests
        ? `We let ${differing} differ between the ${groups} groups of ${joinedName(spec.columns.group)}.`
        : `We compared the ${groups} groups of ${joinedName(spec.columns.group)} by step-down ${test} tests at the 0.05 level, after which ${differing} differed between groups.`),
    `Intervals are ${level(result)} ${intervals[spec.interval]}.`,
    tables.curves &&
      `We ranked the ${listed(tables.curves.map((row) => CURVES[row.curve]))} curves by ${hasDesign ? 'a design-based AICc, in which parameters count by their design effects' : 'AICc'}, and averaged their lengths at age by Akaike weight, with unconditional intervals.`,
  ]
    .filter(Boolean)
    .join(' ');
}
