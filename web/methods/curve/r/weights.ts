/** The R code of the sampling design's weights. It sets `fish`, and `weights_from`, a function of the rows' counts. */
import type { ResultOf } from 'annuli';

const raising = ({
  width,
}: NonNullable<
  ResultOf<'curve'>['spec']['subsample']
>): string => `sum_by <- function(x, by) rowsum(x, by, reorder = FALSE)[match(by, unique(by)), ]
# Length bins, numbered so that those of different strata lie far apart.
bin <- floor(rows$len / ${width} + 1e-9)
apart <- max(bin) + 1
bin <- bin + 3 * apart * rows$stratum
# A bin without aged fish joins the nearest in its stratum that has some, the lower of two.
raising_from <- function(count) {
  with_ages <- sort(unique(bin[count * rows$aged > 0]))
  joined <- with_ages[1 + findInterval(bin, with_ages[-1] - diff(with_ages) / 2, left.open = TRUE)]
  measured <- rows$weight * rows$measured * (abs(joined - bin) < apart)
  aged <- rows$weight * rows$aged
  list(bin = joined, measured = measured, aged = aged,
       all_measured = sum_by(count * measured, joined), all_aged = sum_by(count * aged, joined))
}`;

const RAISED = `  # An aged fish stands for the fish measured in its bin over those aged in it, and at least for itself.
  w <- w * with(raising_from(count), pmax(1, all_measured / all_aged))[is_fitted]`;

const BALANCED = `  # Each whole age counts as its number of aged fish.
  if (balanced) w <- ifelse(w > 0, w * sum_by(count[is_fitted], floor(fish$age)) / sum_by(w, floor(fish$age)), 0)`;

export function weightLines({ spec }: ResultOf<'curve'>): string[] {
  const { subsample, selectivity, columns } = spec;
  return [
    !columns?.samplingWeight && 'rows$weight <- 1',
    subsample && 'if (is.null(rows$stratum)) rows$stratum <- 1',
    subsample && selectivity && 'rows$count[selectivity(rows$len) == 0] <- 0  # Such fish join no bin.',
    'is_fitted <- !is.na(rows$age)',
    'fish <- rows[is_fitted, ]',
    subsample && raising(subsample),
    '# The weight of each row of `fish`. The weights add up to the number of aged fish.',
    `weights_from <- function(count${subsample?.balanceAges ? ', balanced = TRUE' : ''}) {`,
    '  w <- (count * rows$weight)[is_fitted]',
    subsample && RAISED,
    subsample?.balanceAges && BALANCED,
    '  w * sum(fish$count) / sum(w)',
    '}',
  ].filter((line) => typeof line === 'string');
}
