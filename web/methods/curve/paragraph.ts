/** The methods paragraph of the report. */

import type { ResultOf } from 'annuli';
import { curveName } from '../../curves.ts';
import { counted, level, listed, number, withUnit } from '../../format.ts';
import { rowsWhere } from '../../rows.ts';
import { joinedName } from '../../sampling/design.ts';
import { differingIn, hasOwnSigmas } from './parameters.ts';
import { isDesignBased, modelsObservation, samplingSentences } from './sampling-words.ts';
import { needsReferenceAges } from './specs.ts';

const CURVE_PHRASES: Record<string, string> = {
  cessation: 'growth cessation curve of Maunder et al. (2018)',
  lester: 'biphasic growth curve of Lester, Shuter & Abrams (2004)',
};

const FORM_PHRASES: Record<string, string> = {
  original: ' in its original form, with the length at age 0',
  ogle: ' in the form of Ogle & Isermann (2017), through a given length or age',
  gallucciQuinn: ' in the form of Gallucci & Quinn (1979)',
  francis: ' in the form of Francis (1988)',
};

const ERROR_PHRASES: Record<string, string> = {
  normal: 'by nonlinear least squares',
  lognormal: 'by least squares on log length, so that the curve is the median length',
  cv: 'by maximum likelihood, with normal errors whose standard deviation is proportional to the mean',
  cvLinear:
    'by maximum likelihood, with normal errors whose coefficient of variation changes linearly with mean length between two reference ages, and is constant outside them',
};

const LIKELIHOOD_PHRASES: Record<string, string> = {
  normal: 'by maximum likelihood, with normal errors',
  lognormal: 'by maximum likelihood, with lognormal errors, so that the curve is the median length',
  cv: ERROR_PHRASES.cv,
  cvLinear: ERROR_PHRASES.cvLinear,
};

function fittingPhrase(result: ResultOf<'curve'>): string {
  const { errors, subsample, columns } = result.spec;
  const phrase = (modelsObservation(result) || hasOwnSigmas(result) ? LIKELIHOOD_PHRASES : ERROR_PHRASES)[errors];
  return subsample || columns.samplingWeight ? phrase.replace('by ', 'by weighted ') : phrase;
}

/** The scatter's intervals are of their own kind, whatever the curve's are. */
function scatterSentence(result: ResultOf<'curve'>): string | false {
  const isOwn = hasOwnSigmas(result);
  if (result.spec.errors === 'cvLinear')
    return `${isOwn ? 'Each group had its own two coefficients of variation, with' : 'The two coefficients of variation have'} Wald intervals on the log scale.`;
  const kind = result.tables.plainEstimates ? 'a Wald interval on the log scale' : 'a chi-squared interval';
  return isOwn && `Each group had its own scatter about the curve (sigma), with ${kind}.`;
}

function weightSentences({ spec: { columns }, tables }: ResultOf<'curve'>): string | false {
  const powers = rowsWhere(tables.lengthWeight, 'name', 'b');
  const weighed = powers.reduce((sum, { n = 0 }) => sum + n, 0);
  const unit = columns.cluster ? 'cluster' : columns.samplingWeight && 'fish';
  return (
    powers.length > 0 &&
    `We fitted weight = a × length^b to ${counted(weighed, 'weighed fish', 'weighed fish')}${powers.length > 1 ? ', each group apart,' : ''} by ${columns.samplingWeight ? 'weighted ' : ''}least squares on the logarithms, and multiplied a by exp(sigma² / 2) so that it gives the mean weight.${unit ? ` Its standard errors are from a jackknife that left out one ${unit} at a time.` : ''} Weight at age is the mean of that relation over the fitted distribution of lengths at the age, and the asymptotic weight is its value at the asymptotic length. Their intervals join those of the length and of the relation, taken as independent (Zou & Donner 2008).`
  );
}

function assessmentSentences(result: ResultOf<'curve'>): unknown[] {
  const { spec, tables } = result;
  const unit = tables.growthPerformance?.[0].unit === 'cm' ? 'cm' : 'the unit of the data';
  return [
    tables.stockSynthesis &&
      `We expressed the curve as Stock Synthesis takes it, by K and the mean lengths and coefficients of variation at the reference ages, with lengths in ${unit}.`,
    tables.transition &&
      `The age-length transition matrix gives the fitted distribution of lengths at each age in bins of ${withUnit(result, 'length', spec.assessment?.width)}, of which the first and last take the tails.`,
    tables.growthPerformance &&
      `The growth performance index is log10 K + 2 log10 Linf (Pauly & Munro 1984), with Linf in ${unit}.`,
  ];
}

export function methodsParagraph(result: ResultOf<'curve'>): string {
  const { spec, statistics, tables } = result;
  const fixed = Object.entries(spec.fixed ?? {}).map(([name, value]) => `${name} at ${value}`);
  const hasWaldBand = spec.errors === 'cvLinear' || modelsObservation(result);
  const isLikelihood = spec.errors === 'cv' || hasWaldBand || hasOwnSigmas(result);
  const hasDesign = isDesignBased(result);
  const test = hasDesign ? 'Rao-Scott' : isLikelihood ? 'likelihood-ratio' : 'extra-sum-of-squares';
  const cases = statistics.clusters === undefined ? 'fish' : 'whole clusters';
  const resampled =
    spec.resample === 'cases'
      ? `${cases}${spec.subsample ? ', each with its weights made again' : ''}`
      : 'mean-centred residuals';
  const scaled = hasDesign ? ', with each critical value scaled by that quantity’s design effect' : '';
  const band = hasWaldBand ? '; the confidence band of the curve is a Wald band' : '';
  const intervals: Record<string, string> = {
    profile: `profile ${isLikelihood ? 'likelihood' : 'sum-of-squares'} intervals${scaled}${band}`,
    wald: 'Wald intervals',
    bootstrap: `percentile intervals from ${number(spec.replicates)} bootstrap samples of ${resampled}, of which ${statistics.replicatesFailed} could not be fitted and ${statistics.replicatesNoAsymptote} had no asymptote`,
  };
  const differing = listed(differingIn(result)) || 'no parameter of the curve';
  const { groups = 1 } = statistics;
  return [
    `We fitted the ${CURVE_PHRASES[spec.curve] ?? `${curveName(spec.curve)} growth curve`}${FORM_PHRASES[spec.form] ?? ''} to the ages and lengths of ${counted(statistics.n, 'fish', 'fish')}${spec.columns?.sd ? ', given as means with their standard deviations,' : ''} ${fittingPhrase(result)}.`,
    ...samplingSentences(result),
    fixed.length > 0 && `We fixed ${listed(fixed)}.`,
    spec.referenceAges &&
      (needsReferenceAges(spec) || tables.stockSynthesis) &&
      `The reference ages were ${listed(spec.referenceAges.map((age) => number(age)))}.`,
    groups > 1 &&
      (spec.byGroup || !tables.tests
        ? `We let ${differing} differ between the ${groups} groups of ${joinedName(spec.columns.group)}.`
        : `We compared the ${groups} groups of ${joinedName(spec.columns.group)} by step-down ${test} tests at the 0.05 level, after which ${differing} differed between groups.`),
    `Intervals are ${level(result)} ${intervals[spec.interval]}.`,
    scatterSentence(result),
    tables.curves &&
      `We ranked the ${listed(tables.curves.map((row) => curveName(row.curve)))} curves by ${hasDesign ? 'a design-based AICc, in which parameters count by their design effects' : 'AICc'}, and averaged their lengths at age by Akaike weight, with unconditional intervals.`,
    weightSentences(result),
    ...assessmentSentences(result),
  ]
    .filter(Boolean)
    .join(' ');
}
