/** The R code of a corrected fit's standard errors. It sets `se`, and under a design `mean_length_at_age`. */
import type { ResultOf } from 'annuli';

type Curve = ResultOf<'curve'>;

const CLUSTERS = `units <- length(unique(rows$cluster))
units_in <- function(chosen) length(unique(fish$cluster[chosen]))`;

const SINGLE_FISH = `# Without clusters, each fish is a unit.
units <- sum(rows$count)
units_in <- function(chosen) sum(fish$count[chosen])`;

const WITHOUT_CLUSTER = `  for (left_out in unique(rows$cluster)) {
    change <- statistic(rows$count * (rows$cluster != left_out)) - full
    squares <- squares + replace(change, is.nan(change), 0)^2
  }`;

const WITHOUT_FISH = `  for (row in which(rows$count > 0)) {
    one <- min(1, rows$count[row])  # A raised count can be less than one fish.
    change <- statistic(replace(rows$count, row, rows$count[row] - one)) - full
    squares <- squares + rows$count[row] * (replace(change, is.nan(change), 0) / one)^2
  }`;

const jackknife = ({
  spec,
}: Curve): string => `# Leaves out each unit in turn, and makes the weights again. An age that is lost with its unit adds nothing.
jackknife_se <- function(statistic) {
  full <- statistic(rows$count)
  squares <- 0
${spec.columns?.cluster ? WITHOUT_CLUSTER : WITHOUT_FISH}
  sqrt(squares * (units - 1) / units)
}
se <- jackknife_se(function(count) quantities(maximise(weights_from(count), estimate, axes)))`;

const ABOUT_AGES = `  # With the ages balanced, a fish adds its age's mean effect once, and its weight times the difference from that.
  of_age <- balanced * sum_by(w * effect, floor(fish$age)) / sum_by(w, floor(fish$age))
  effect <- effect - of_age`;

const THROUGH_BINS = `  # A measured fish raises the weights in its bin and an aged one lowers them, unless they are held at 1.
  influence <- influence + with(raising_from(rows$count), (all_measured >= all_aged) *
    ifelse(all_measured > 0, measured / all_measured - aged / all_aged, 0) * sum_by(rows$count * influence, bin))`;

function linearisation({ spec }: Curve): string {
  const balances = spec.subsample?.balanceAges;
  const squares = spec.columns?.cluster ? 'rowsum(rows$count * influence, rows$cluster)^2' : 'rows$count * influence^2';
  return [
    '# Linearisation. `effect` is how far each fish moves each estimate, for each unit of its weight.',
    `linearised_se <- function(effect, w${balances ? ', balanced = TRUE' : ''}) {`,
    balances && ABOUT_AGES,
    '  influence <- matrix(0, nrow(rows), ncol(effect))',
    '  influence[is_fitted, ] <- w / fish$count * effect',
    spec.subsample && THROUGH_BINS,
    balances && '  influence[is_fitted, ] <- influence[is_fitted, ] + of_age',
    `  sqrt(colSums(${squares}) * units / (units - 1))`,
    '}',
    'se <- linearised_se(scores(estimate) %*% tcrossprod(axes) %*% t(slopes(quantities, estimate)), w)',
  ]
    .filter(Boolean)
    .join('\n');
}

export function standardErrorLines(result: Curve): string[] {
  const { variance } = result.statistics;
  if (!variance) {
    return [
      '# From the curvature of the log-likelihood, by the delta method.',
      'se <- sqrt(rowSums((slopes(quantities, estimate) %*% axes)^2))',
    ];
  }
  return [
    result.spec.columns?.cluster ? CLUSTERS : SINGLE_FISH,
    variance === 'jackknife' ? jackknife(result) : linearisation(result),
  ];
}

export function meanLengthLines({ spec, statistics }: Curve): string {
  const unbalanced = spec.subsample?.balanceAges ? ', balanced = FALSE' : '';
  const se =
    statistics.variance === 'jackknife'
      ? `jackknife_se(function(count) means_from(weights_from(count${unbalanced})))`
      : `linearised_se(sweep(in_class * outer(fish$len, means, "-"), 2, colSums(caught * in_class), "/"), caught${unbalanced})`;
  const isGrouped = spec.columns?.group;
  return `# The mean length at each whole age, as caught. It assumes no curve.
class_of <- data.frame(${isGrouped ? 'group = fish$group, ' : ''}age = floor(fish$age))
classes <- unique(class_of[do.call(order, class_of), , drop = FALSE])
in_class <- outer(do.call(paste, class_of), do.call(paste, classes), "==")
means_from <- function(w) drop(crossprod(in_class, w * fish$len) / crossprod(in_class, w))
caught <- weights_from(rows$count${unbalanced})
means <- means_from(caught)
means_df <- apply(in_class, 2, units_in) - 1
means_se <- ${se}
means_se[means_df < 1] <- NA
margin <- means_se * qt((1 + level) / 2, pmax(1, means_df))
mean_length_at_age <- data.frame(classes, estimate = means, se = means_se, lower = means - margin, upper = means + margin, row.names = NULL)
print(mean_length_at_age, digits = 7)`;
}
