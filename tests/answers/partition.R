# Answers for `partition`, by Metropolis sampling under the default priors.
for (part in c("fixtures", "posterior")) source(sprintf("tests/answers/%s.R", part))
set.seed(505)

TRUTH <- list(K = 0.35, Linf = 450, cvK = 0.2, cvW = 0.09, psi = 0.2, x0 = 20)
AGES <- 1:7

gamma_draws <- function(count, mean, cv) rgamma(count, 1 / cv^2, scale = mean * cv^2)
gain <- function(p, k) p$Linf * (k / p$K)^(p$psi - 1) * -expm1(-k)

simulate_lengths <- function(age, count = 80) {
  k <- gamma_draws(count, TRUTH$K, TRUTH$cvK)
  x <- TRUTH$x0
  for (step in seq_len(age)) x <- x * exp(-k) + gain(TRUTH, k) * gamma_draws(count, 1, TRUTH$cvW)
  round(x)
}
at_age <- lapply(AGES, simulate_lengths)
file <- save_sample("individuals", data.frame(age = rep(AGES, lengths(at_age)), length = unlist(at_age)))

# For each age: the mean, the variance, and the share of it that is between individuals. The integral over k is the
# trapezoid rule in u = log(k / K), whose density is proportional to exp((u - e^u) / cvK^2).
moments <- function(p) {
  u <- outer(p$cvK, seq(-12, 6, by = 0.6))
  weight <- exp((u - expm1(u)) / p$cvK^2)
  weight <- weight / rowSums(weight)
  k <- p$K * exp(u)
  kept <- exp(-k)
  added <- gain(p, k)
  own_mean <- p$x0
  own_variance <- 0
  by_age <- list()
  for (age in AGES) {
    own_mean <- own_mean * kept + added
    own_variance <- own_variance * kept^2 + (added * p$cvW)^2
    mean <- rowSums(weight * own_mean)
    between <- rowSums(weight * (own_mean - mean)^2)
    variance <- between + rowSums(weight * own_variance)
    by_age[[age]] <- list(mean = mean, variance = variance, share = between / variance)
  }
  by_age
}

# The log likelihood of the lengths x, for each of many means m and variances v.
LIKELIHOODS <- list(
  gamma = function(x, m, v) {
    shape <- m^2 / v
    length(x) * (shape * log(m / v) - lgamma(shape)) + (shape - 1) * sum(log(x)) - m / v * sum(x)
  },
  lognormal = function(x, m, v) {
    s2 <- log1p(v / m^2)
    centre <- log(m) - s2 / 2
    -length(x) / 2 * (log(s2) + (mean((log(x) - mean(log(x)))^2) + (mean(log(x)) - centre)^2) / s2)
  }
)

longest <- max(unlist(at_age))
LOWER <- c(K = 1e-5, Linf = longest / 1000, cvK = 0, cvW = 0, psi = 0, x0 = 0)
UPPER <- c(K = 10, Linf = 100 * longest, cvK = 0.7, cvW = 1, psi = 1, x0 = longest)

log_posterior <- function(points, fixed, family) {
  free <- colnames(points)
  inside <- colSums(t(points) <= LOWER[free] | t(points) >= UPPER[free]) == 0
  p <- c(as.data.frame(points[inside, , drop = FALSE]), fixed)
  terms <- Map(function(x, at) LIKELIHOODS[[family]](x, at$mean, at$variance), at_age, moments(p))
  # The priors are flat, those of K and Linf on the log.
  replace(rep(-Inf, length(inside)), inside, Reduce(`+`, terms) - log(p$K) - log(p$Linf))
}

one_model <- function(known, family) {
  fixed <- TRUTH[known]
  start <- unlist(TRUTH[names(TRUTH) != known])
  draws <- metropolis(function(points) log_posterior(points, fixed, family), start, steps = 10000)
  values <- as.data.frame(draws$points)
  # Every age has as many fish, so the mean over fish is that over ages.
  values$share <- rowMeans(sapply(moments(c(values, fixed)), `[[`, "share"))
  answer(sprintf("%s likelihood, %s known", family, known), file,
         list(likelihood = family, fixed = fixed, draws = 10000),
         for_each(names(values), function(name) {
           in_table("estimates", list(name = name), posterior_fields(values[[name]], draws))
         }))
}

save_answers("partition", list(one_model("x0", "gamma"), one_model("psi", "lognormal")))
