/** The result in sentences. */
import type { Result, Row } from 'annuli';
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
import { CURVES } from './terms.ts';

const MOST_NAMED_GROUPS = 4;
const SEXES: Record<string, string> = { f: 'females', female: 'females', m: 'males', male: 'males' };

const named = (result: Result, name: string): Row[] => result.tables.estimates.filter((row) => row.name === name);
const isKnown = (row: Row): boolean => typeof row.estimate === 'number' && !row.fixed;

/** "females", or the label itself where it is not a sex. */
function who(result: Result, { group }: Row): string {
  if (group === undefined) return 'fish';
  const isSex = /sex|gender/i.test(String(result.spec.columns?.group));
  const key = String(group).toLowerCase();
  return isSex && Object.hasOwn(SEXES, key) ? SEXES[key] : `fish of ${result.spec.columns?.group} ${group}`;
}

/** The Ogle form's tr, then the ages that were asked for. */
export function agesAtLength(result: Result): Row[] {
  const length = (result.spec.fixed as Row | undefined)?.Lr;
  const own =
    length === undefined
      ? []
      : named(result, 'tr')
          .filter((row) => !row.fixed)
          .map((row) => ({ ...row, length }));
  return [...own, ...(result.tables.ageAtLength ?? []).filter((row) => own.length === 0 || row.length !== length)];
}

/** Of many groups, the two extremes. */
function extremes(rows: Row[]): Row[] {
  if (rows.length <= MOST_NAMED_GROUPS) return rows;
  const sorted = rows.filter(isKnown).sort((a, b) => Number(a.estimate) - Number(b.estimate));
  return sorted.filter((_, index) => index === 0 || index === sorted.length - 1);
}

function reaching(result: Result, all: Row[]): string {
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

function levelling(result: Result): string | undefined {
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
  const value = (row: Row): string =>
    row.fixed ? `${withUnit(result, 'length', row.estimate)} (fixed)` : estimate(result, row, 'length');
  if (rows.length > 1)
    return `growth levels off at ${listed(rows.map((row) => `${value(row)} for ${who(result, row)}`))}`;
  const [rate, ...otherRates] = named(result, 'K');
  const pace = rate && isKnown(rate) && otherRates.length === 0 ? `, with K ${estimate(result, rate)}` : '';
  return `growth levels off at Linf ${value(rows[0])}${pace}`;
}

function growing(result: Result): string {
  const { bands } = result.tables;
  const [first, last] = [bands[0], bands.findLast(({ group }) => group === bands[0].group) as Row];
  return `${who(result, first)} grow from ${withUnit(result, 'length', first.estimate)} at age ${number(first.age)} to ${withUnit(result, 'length', last.estimate)} (${interval(last)}) at age ${number(last.age)}`;
}

export function finding(result: Result): string {
  const ages = agesAtLength(result);
  const atFirstLength = ages.filter((row) => row.length === ages[0].length);
  const reach = ages.length > 0 ? reaching(result, atFirstLength) : undefined;
  const { groups = 1, byGroup } = result.statistics;
  const isCompared = Number(groups) > 1 && byGroup !== 'none';
  const parts = isCompared && reach ? [reach] : [levelling(result) ?? growing(result), reach];
  const lead = Number(groups) > 1 && !isCompared ? 'one curve serves all groups: ' : '';
  const among = isCompared && Number(groups) > MOST_NAMED_GROUPS ? `at the extremes of the ${groups} groups, ` : '';
  return `${capitalised((result.converged ? '' : 'in a fit that did not converge, ') + lead + among + parts.filter(Boolean).join('; '))}.`;
}

export function groupVerdict(result: Result): string {
  const differing = String(result.statistics.byGroup).split(', ');
  const common = result.tables.estimates
    .filter((row) => !row.fixed && row.group === undefined)
    .map((row) => String(row.name));
  const outcome =
    differing[0] === 'none'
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

export function methodsParagraph(result: Result): string {
  const { spec, statistics, tables } = result;
  const fixed = Object.entries(spec.fixed ?? {}).map(([name, value]) => `${name} at ${value}`);
  const test = spec.errors === 'cv' ? 'likelihood-ratio' : 'extra-sum-of-squares';
  const resampled = spec.resample === 'cases' ? 'fish' : 'mean-centred residuals';
  const intervals: Record<string, string> = {
    profile: `profile ${spec.errors === 'cv' ? 'likelihood' : 'sum-of-squares'} intervals`,
    wald: 'Wald intervals',
    bootstrap: `percentile intervals from ${number(Number(spec.replicates))} bootstrap samples of ${resampled}, of which ${statistics.replicatesFailed} could not be fitted and ${statistics.replicatesNoAsymptote} had no asymptote`,
  };
  const differing = statistics.byGroup === 'none' ? 'no parameter' : listed(String(statistics.byGroup).split(', '));
  return [
    `We fitted the ${CURVES[String(spec.curve)].replace('Logistic', 'logistic')} growth curve${FORM_PHRASES[String(spec.form)] ?? ''} to the ages and lengths of ${counted(statistics.n, 'fish', 'fish')}${spec.columns?.sd ? ', given as means with their standard deviations,' : ''} ${ERROR_PHRASES[String(spec.errors)]}.`,
    fixed.length > 0 && `We fixed ${listed(fixed)}.`,
    Array.isArray(spec.referenceAges) &&
      `The reference ages were ${listed(spec.referenceAges.map((age) => number(age)))}.`,
    Number(statistics.groups) > 1 &&
      (spec.byGroup || !tables.tests
        ? `We let ${differing} differ between the ${statistics.groups} groups of ${spec.columns?.group}.`
        : `We compared the ${statistics.groups} groups of ${spec.columns?.group} by step-down ${test} tests at the 0.05 level, after which ${differing} differed between groups.`),
    `Intervals are ${level(result)} ${intervals[String(spec.interval)]}.`,
    tables.curves &&
      `We ranked the ${listed(tables.curves.map((row) => CURVES[String(row.curve)]))} curves by AICc, and averaged their lengths at age by Akaike weight, with unconditional intervals.`,
  ]
    .filter(Boolean)
    .join(' ');
}
