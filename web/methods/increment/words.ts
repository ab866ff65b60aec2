/** The result in sentences. */
import type { ResultOf, Row } from 'annuli';
import { dayOf } from '../../calendar.ts';
import { curveName } from '../../curves.ts';
import { counted, interval, level, listed, number, percent, rounded, warns, withUnit } from '../../format.ts';
import { distinct, having, rowsWhere } from '../../rows.ts';
import { joinedName, namesIn } from '../../sampling/design.ts';
import { FRANCIS_TERMS } from './terms.ts';

type Result = ResultOf<'increment'>;
type Label = string | undefined;

/** More groups than this are left to the tables. */
const MOST_TOLD = 3;

const sentences = (parts: unknown[]): string => parts.filter(Boolean).join(' ');

/** "nu+m" gives both, and "none" no term. */
export const termsIn = (terms = 'none'): string[] => (terms === 'none' ? [] : terms.split('+'));

const parameter = ({ tables }: Result, name: string, label?: Label) =>
  tables.estimates.find((row) => row.name === name && (row.group === undefined || row.group === label));

const limits = (row: Row): string => `(${row.fixed ? 'fixed' : interval(row)})`;
const length = (result: Result, row: Row): string => `${withUnit(result, 'length', row.estimate)} ${limits(row)}`;

/** At Francis's reference lengths, or else a quarter of the way in from each end of the lengths at release. */
function growthAtTwoLengths(result: Result, label: Label): Row[] {
  const [alpha, beta] = result.spec.referenceLengths ?? [];
  if (result.spec.model === 'francis') {
    return [
      { ...parameter(result, 'gAlpha', label), length: alpha },
      { ...parameter(result, 'gBeta', label), length: beta },
    ];
  }
  const grid = rowsWhere(result.tables.growthBands, 'group', label);
  return [...new Set([0.25, 0.75].map((share) => grid[Math.floor(share * grid.length)]))];
}

function growthOf(result: Result, label: Label): string {
  const [asymptote, rate] = ['Linf', 'K'].map((name) => parameter(result, name, label));
  const opening = label === undefined ? 'A' : `In ${label}, a`;
  if (
    result.spec.model === 'laslett' &&
    asymptote?.estimate != null &&
    rate?.estimate != null &&
    !warns(result, 'no-asymptote')
  ) {
    return `${opening} typical fish grows towards a length of ${length(result, asymptote)}, with a K of ${number(rate.estimate)} ${limits(rate)} a year.`;
  }
  const [short, long] = having(having(growthAtTwoLengths(result, label), 'length'), 'estimate');
  if (!short) return `These data do not determine growth${label === undefined ? '' : ` in ${label}`}.`;
  const from = (row: { length: number }): string =>
    withUnit(result, 'length', String(rounded(row.length, result.spec.model === 'francis' ? 4 : 3)));
  const named = withUnit(result, 'length', 1) === '1' ? 'length ' : '';
  const second = long ? `, and one of ${named}${from(long)} grows ${length(result, long)}` : '';
  return `${opening} fish of ${named}${from(short)} grows ${length(result, short)} in a year${second}.`;
}

export function groupVerdict({ tables }: Result): string | undefined {
  const p = tables.tests?.[0]?.p;
  if (p == null) return undefined;
  const value = p < 0.0001 ? 'p < 0.0001' : `p = ${rounded(p, 2)}`;
  return `${p < 0.05 ? 'Growth differs between the groups' : 'There is no clear difference between the groups'} (${value}).`;
}

export function finding(result: Result): string {
  if (!result.converged) return 'The fit did not converge, so the values below are only the best that were found.';
  const labels = distinct(result.tables.growthBands, 'group');
  const told: Label[] = labels.length === 0 ? [undefined] : labels.length > MOST_TOLD ? [] : labels;
  const [spread, peak] = ['cvLinf', 'w'].map((name) => parameter(result, name));
  return sentences([
    told.length === 0 && `The growth of ${labels.length} groups is in the table below.`,
    ...told.map((label) => growthOf(result, label)),
    spread?.estimate && !spread.fixed && `Fish differ in Linf by about ${percent(spread.estimate)}.`,
    peak?.estimate != null && !peak.fixed && `Growth is fastest around ${dayOf(peak.estimate)}.`,
    groupVerdict(result),
  ]);
}

function modelInWords(result: Result): string {
  const { spec, statistics, tables } = result;
  const curve = curveName(spec.curve);
  if (spec.model === 'fabens') return `We fitted the ${curve} curve to the increments by least squares (Fabens 1965).`;
  if (spec.model === 'laslett') {
    return sentences([
      `We fitted the ${curve} curve by the method of Laslett et al. (2002), in which each fish has its own normally distributed asymptotic length and a lognormal age at release, and lengths have normal errors of measurement. The age at release was integrated out by adaptive quadrature.`,
      statistics.aged > 0 &&
        `The ages and lengths of ${counted(statistics.aged, 'further fish', 'further fish')} entered the same likelihood.`,
    ]);
  }
  const references = (spec.referenceLengths ?? []).map((each) => withUnit(result, 'length', each));
  const terms = termsIn(statistics.terms).map((term) => FRANCIS_TERMS[term]);
  return sentences([
    `We estimated the mean annual growth at lengths of ${listed(references)} by maximum likelihood (Francis 1988), allowing for ${listed(['error of measurement', ...terms])}.`,
    tables.models &&
      tables.models.length > 1 &&
      `These terms had the lowest AIC of ${tables.models.length} combinations.`,
  ]);
}

export function methodsParagraph(result: Result): string {
  const { spec, statistics, tables } = result;
  const fixed = tables.estimates
    .filter((row) => row.fixed)
    .map(({ name, estimate }) => `${name} at ${number(estimate)}`);
  const steps = spec.pairs === 'successive' ? 'every step between its captures' : 'its first and last capture';
  const test = statistics.clusters ? 'Wald' : 'likelihood-ratio';
  return sentences([
    `We analysed ${counted(statistics.pairs, 'pair')} of lengths at release and recapture.`,
    spec.columns?.id && `Each fish contributed ${steps}.`,
    modelInWords(result),
    fixed.length > 0 && `We fixed ${listed(fixed)}.`,
    tables.tests &&
      `${spec.model === 'laslett' ? 'All parameters' : 'The two growth parameters'} differed by ${joinedName(spec.columns.group)}, and we compared this with a common fit by a ${test} test.`,
    statistics.clusters
      ? `Intervals (${level(result)}) allow for ${counted(statistics.clusters, 'cluster')} of ${listed(namesIn(spec.columns?.cluster))}, by a ${statistics.variance} estimate of variance.`
      : `The parameters have ${level(result)} ${spec.interval === 'wald' ? 'Wald' : 'profile-likelihood'} intervals, and predictions have delta-method intervals.`,
  ]);
}

export const CITATION = [
  'Fabens, A. J. (1965). Properties and fitting of the von Bertalanffy growth curve. Growth, 29, 265–289.',
  'Francis, R. I. C. C. (1988). Maximum likelihood estimation of growth and growth variability from tagging data. New Zealand Journal of Marine and Freshwater Research, 22, 43–51.',
  'Laslett, G. M., Eveson, J. P., & Polacheck, T. (2002). A flexible maximum likelihood approach for fitting growth curves to tag–recapture data. Canadian Journal of Fisheries and Aquatic Sciences, 59, 976–986.',
].join(' ');
