/** What the page says of the regression on a covariate. */

import type { ResultOf, Row } from 'annuli';
import { counted, interval, level, listed, percent, warns, withUnit } from '../../format.ts';
import { having, rowsWhere } from '../../rows.ts';

export const isTrend = ({ spec: { columns } }: ResultOf<'cohort'>): boolean => columns.covariate === columns.year;

/** Completes "Growth from one survey to the next is paired with ...". */
export function pairing({ spec }: ResultOf<'cohort'>): string {
  const { covariate } = spec.columns;
  return spec.covariateYear === 'mean'
    ? `the mean of ${covariate} in the two years`
    : `${covariate} in the year of the ${spec.covariateYear === 'end' ? 'later' : 'earlier'} survey`;
}

export function covariateFinding(result: ResultOf<'cohort'>): string {
  const { covariateEffect, covariateFit = [] } = result.tables;
  const slopes = having(rowsWhere(covariateEffect, 'name', 'slope'), 'estimate');
  if (slopes.length === 0) return '';
  const isClear = ({ p }: Row): boolean => typeof p === 'number' && p < 1 - result.spec.level;
  const { covariate } = result.spec.columns;
  const sizes = listed(
    slopes.map(
      (row) => `${withUnit(result, 'length', row.estimate)} (${interval(row)})${row.class ? ` for ${row.class}` : ''}`,
    ),
  );
  const change = `${isTrend(result) ? 'each year' : `for each unit of ${covariate}`}, the asymptote changed by ${sizes}`;
  if (!slopes.some(isClear))
    return `There is no clear ${isTrend(result) ? 'trend' : `effect of ${covariate}`}: ${change}.`;
  const share = result.spec.classes ? null : covariateFit[0].shareExplained;
  const explained = share === null ? '' : `, which accounts for ${percent(share)} of its variance between years`;
  const fadesInRuns = rowsWhere(covariateEffect, 'name', 'autocorrelatedSlope').some((row) => !isClear(row));
  const doubt = warns(result, 'covariate-trend')
    ? ', but the two may only share a trend'
    : fadesInRuns
      ? ', but runs of good and poor years could give that by chance'
      : '';
  return `On average, ${change}${explained}${doubt}.`;
}

export function covariateMethods(result: ResultOf<'cohort'>): string | undefined {
  const { covariateFit } = result.tables;
  if (!covariateFit) return undefined;
  const asymptotes = result.spec.classes
    ? 'the yearly asymptotes of each class'
    : counted(covariateFit[0].asymptotes, 'yearly asymptote');
  return `We regressed ${asymptotes} on ${isTrend(result) ? 'the year' : pairing(result)} by generalised least squares, with the full covariance of their estimates plus a variance between years that was estimated by REML. The slope’s ${level(result)} interval is from Student’s t, with the truncated Knapp–Hartung adjustment.`;
}
