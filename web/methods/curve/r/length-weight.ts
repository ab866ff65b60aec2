/** The R code of the length-weight relation. It stands alone, and sets `length_weight`. */
import { type ResultOf, sampleOf, type Table } from 'annuli';
import { distinct } from '../../../rows.ts';
import { merged } from './sample.ts';
import { quoted, vector } from './syntax.ts';

type Curve = ResultOf<'curve'>;

const FROM_THE_LINE = `  df <- n - 2
  # The variance of log a takes in that of sigma^2 / 2.
  se <- sqrt(variance * diag(summary(line)$cov.unscaled) + c(variance^2 / (2 * df), 0))`;

const jackknife = (
  isClustered: boolean,
): string => `  # A jackknife that leaves out each ${isClustered ? 'cluster' : 'fish'}, worked out from the regression's sums.
  terms <- with(fish, stands_for * cbind(1, log(len), log(weight), log(len)^2, log(len) * log(weight), log(weight)^2))
  line_from <- function(sums) {
    m <- sums / sums[, 1]
    b <- (m[, 5] - m[, 2] * m[, 3]) / (m[, 4] - m[, 2]^2)
    cbind(m[, 3] - b * m[, 2] + (m[, 6] - m[, 3]^2 - b^2 * (m[, 4] - m[, 2]^2)) / 2, b)
  }
  total <- colSums(fish$count * terms)
  unit <- ${isClustered ? 'rowsum(fish$count * terms, fish$cluster)' : 'terms'}
  copies <- ${isClustered ? 'rep(1, nrow(unit))' : 'fish$count'}
  change <- sweep(line_from(t(total - t(unit))), 2, line_from(rbind(total)))
  df <- sum(copies) - 1
  se <- if (df > 0) sqrt(colSums(copies * change^2) * df / (df + 1)) else c(NA, NA)`;

const relation = ({ spec: { columns, level } }: Curve): string => `relation_of <- function(fish) {
  n <- sum(fish$count)
  line <- lm(log(weight) ~ log(len), fish, weights = count * stands_for)
  variance <- weighted.mean(residuals(line)^2, weights(line)) * n / (n - 2)
  # Adding sigma^2 / 2 to log a makes a len^b the mean weight, and not the median.
  value <- unname(coef(line)) + c(variance / 2, 0)
${columns.cluster || columns.samplingWeight ? jackknife(Boolean(columns.cluster)) : FROM_THE_LINE}
  rows <- cbind(value, se, value + outer(se * qt((1 + ${level}) / 2, max(1, df)), c(-1, 1)))
  rows[1, ] <- exp(rows[1, ])
  rows[1, 2] <- rows[1, 1] * se[1]
  data.frame(name = c("a", "b"), ${columns.group ? 'group = fish$group[1], ' : ''}estimate = rows[, 1], se = rows[, 2], lower = rows[, 3], upper = rows[, 4], row.names = NULL)
}
length_weight <- ${columns.group ? 'do.call(rbind, unname(lapply(split(weighed, weighed$group), relation_of)))' : 'relation_of(weighed)'}
print(length_weight, digits = 7)`;

export async function lengthWeightLines(result: Curve, table: Table): Promise<string[]> {
  const { lengthWeight } = result.tables;
  if (!lengthWeight) return [];
  // The relation also has the fish that only the curve skips, such as those below a size limit.
  const { roles } = await sampleOf(table, { ...result, tables: { bands: result.tables.bands } });
  const { length, weight, group, count, cluster, samplingWeight } = roles;
  const labels = distinct(lengthWeight, 'group');
  const fish = Array.from(weight.values, (value, row) => ({
    len: length.values[row],
    weight: value,
    ...(group && { group: labels.indexOf(group.labels[group.values[row]]) + 1 }),
    ...(cluster && { cluster: cluster.values[row] + 1 }),
    ...(samplingWeight && { stands_for: samplingWeight.values[row] }),
    count: count?.values[row] ?? 1,
  })).filter((one) => one.weight > 0 && one.len > 0 && one.group !== 0);
  const names = Object.keys(fish[0]);
  const rows = merged(fish, names);
  const column = (name: string): string => {
    const values = vector(rows.map((row) => row[name]));
    return `weighed$${name} <- ${name === 'group' ? `factor(${values}, labels = ${vector(labels.map(quoted))})` : values}`;
  };
  return [
    '',
    '# The length-weight relation. A row is `count` weighed fish that are alike, and `stands_for` is their sampling weight.',
    `weighed <- data.frame(stands_for = rep(1, ${rows.length}))`,
    ...names.map(column),
    relation(result),
  ];
}
