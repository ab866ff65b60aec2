/** A script in base R that repeats the fit on screen, with its standard errors, intervals and predictions. */

import { type ResultOf, type Table, VERSION } from 'annuli';
import { warns } from '../../../format.ts';
import { distinct } from '../../../rows.ts';
import { correctedLines, correctionNotes, isByLikelihood, withoutEmptyOptions } from './corrected.ts';
import { dataLines } from './data.ts';
import { helpersOf } from './formulas.ts';
import { leastSquaresLines } from './least-squares.ts';
import { lengthWeightLines } from './length-weight.ts';
import { isOnCorner, type Model, modelOf } from './model.ts';
import { nameOf, quantitiesOf } from './quantities.ts';
import { sampleLines } from './sample.ts';
import { quoted } from './syntax.ts';

/** Where the script does not give what is on screen. */
function differences(result: ResultOf<'curve'>, { free, held }: Model): string[] {
  const { tables, statistics } = result;
  return [
    'The bands of the plot are not repeated.',
    tables.tests &&
      `Nor are the tests of the groups: the model is the one on screen, where ${statistics.byGroup} differ.`,
    tables.curves && 'Nor is the ranking of the curves.',
    tables.lengthWeight &&
      'Of the weights, a and b are repeated, in `length_weight`. Winf, weight at age and the outliers are not.',
    result.spec.assessment && 'The tables for assessments are not repeated.',
    held.length > 0 &&
      `R holds ${held.map((row) => quoted(nameOf(row))).join(', ')} at Annuli's estimate, where the likelihood has a bound, a corner or no curvature.
# The standard errors and limits take that as known, so they can be narrower than those on screen.`,
    free.some(({ name }) => name === 'T') &&
      'The fit has a corner wherever T passes a sampled age. R searches fewer of them than Annuli, so a limit can differ.',
    free.some((row) => isOnCorner(result, row)) &&
      'T lies on such an age, where slopes differ on the two sides. R averages them, so its standard errors differ.',
    warns(result, 'on-bound') &&
      'Annuli holds a parameter at the end of its range. This search has no bounds, and may pass it or fail.',
    (warns(result, 'no-asymptote') || warns(result, 'open-limit')) &&
      'Where Annuli gives no limit, R gives NA, or a value that has no meaning, such as a negative K.',
    warns(result, 'several-optima') && 'Annuli found a second optimum, which R does not look for.',
    warns(result, 'not-converged') && 'The fit on screen did not converge, so R may move on from it.',
  ].flatMap((text) => (text ? [`# ${text}`] : []));
}

export async function rScript(onScreen: ResultOf<'curve'>, table: Table): Promise<Blob> {
  const result = withoutEmptyOptions(onScreen);
  const byLikelihood = isByLikelihood(result);
  const model = modelOf(result, byLikelihood);
  const { free, mean } = model;
  const labels = distinct(result.tables.bands, 'group');
  const opening = [
    `# Repeats a fit by Annuli ${VERSION}, starting from its estimates. It needs R 4.1 or later, and no package.`,
    ...(byLikelihood ? correctionNotes(result) : []),
    ...differences(result, model),
    ...(await (byLikelihood ? sampleLines : dataLines)(result, table, labels)),
    '',
    ...helpersOf(mean),
    model.start,
    'name_of <- factor(rep(names(start), lengths(start)))',
    `mean_length <- function(p, data) with(c(split(unname(p)[seq_along(name_of)], name_of), data), ${mean})`,
  ];
  const obstacle =
    (free.length === 0 && 'Every parameter is fixed, so there is nothing to fit.') ||
    (free.some((row) => row.estimate === null || row.se === null) &&
      'The data do not determine every parameter, and R can fit no such curve. Fix those without an estimate (NA) in Annuli, and save the script again.') ||
    (warns(result, 'no-scatter') && 'Every length lies on the curve, so there are no intervals to repeat.');
  const quantities = quantitiesOf(result, free, labels);
  const weights = await lengthWeightLines(result, table);
  const rest = obstacle
    ? [...weights, '# This script stops here, and does not repeat the fit.', `message(${quoted(obstacle)})`]
    : [...(byLikelihood ? correctedLines : leastSquaresLines)(result, model, quantities), ...weights];
  return new Blob([`${[...opening, ...rest].join('\n')}\n`], { type: 'text/plain' });
}
