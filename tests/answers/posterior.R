# Draws from a posterior, and summarises it with tolerances. A log density takes a matrix with a row for each point.

# Annuli's sampler must reach this effective sample size, for the tolerances assume it.
LEAST_ESS <- 6000
# Over some 140 values, a correct sampler on a new seed then fails less than one time in a hundred.
MONTE_CARLO_ERRORS <- 4
# Draws come in independent blocks, whose scatter gives this side's Monte Carlo error.
BLOCKS <- 20

as_points <- function(values, names) matrix(values, ncol = length(names), dimnames = list(NULL, names))

normal_approximation <- function(log_density, start) {
  cost <- function(p) -log_density(as_points(p, names(start)))
  mode <- optim(start, cost, control = list(maxit = 3000))$par
  list(center = mode, cov = solve(optimHess(mode, cost)))
}

normal_steps <- function(count, covariance) matrix(rnorm(count * ncol(covariance)), count) %*% chol(covariance)

# The proposal is Student's t, refitted once to a pilot's weighted draws.
importance_sample <- function(log_density, start, draws, df = 6) {
  shape <- normal_approximation(log_density, start)
  for (count in c(draws / 10, draws)) {
    offsets <- normal_steps(count, shape$cov) / sqrt(rchisq(count, df) / df)
    points <- as_points(sweep(offsets, 2, shape$center, "+"), names(start))
    log_proposal <- -(df + length(start)) / 2 * log1p(mahalanobis(points, shape$center, shape$cov) / df)
    log_weight <- log_density(points) - log_proposal
    weight <- exp(log_weight - max(log_weight))
    shape <- cov.wt(points, weight)
  }
  stopifnot(sum(weight)^2 / sum(weight^2) > draws / 4)
  list(points = points, weight = weight, block = rep_len(seq_len(BLOCKS), draws))
}

# Random-walk chains, side by side. Their steps follow the chains' scatter in the warm-up, and are fixed after it.
metropolis <- function(log_density, start, steps, chains = 10 * BLOCKS, warmup = 2000, thin = 20) {
  covariance <- diag((0.01 * start)^2)
  points <- as_points(rep(start, each = chains), names(start))
  heights <- log_density(points)
  kept <- list()
  for (step in seq_len(warmup + steps)) {
    # Steps of mixed sizes also reach the narrow parts of a curved ridge.
    proposed <- points + normal_steps(chains, covariance) * runif(chains, 0.1, 1.2)
    proposed_heights <- log_density(proposed)
    moves <- log(runif(chains)) < proposed_heights - heights
    points[moves, ] <- proposed[moves, ]
    heights[moves] <- proposed_heights[moves]
    if (step <= warmup && step %% 100 == 0) covariance <- cov(points)
    if (step > warmup && step %% thin == 0) kept[[length(kept) + 1]] <- points
  }
  points <- do.call(rbind, kept)
  list(points = points, weight = rep(1, nrow(points)), block = rep_len(seq_len(BLOCKS), nrow(points)))
}

weighted_quantiles <- function(x, weight, p) {
  rising <- order(x)
  x[rising][findInterval(p, cumsum(weight[rising]) / sum(weight)) + 1]
}

summarise <- function(x, weight) {
  mean <- weighted.mean(x, weight)
  limits <- weighted_quantiles(x, weight, c(0.025, 0.975))
  c(estimate = mean, se = sqrt(weighted.mean((x - mean)^2, weight)), lower = limits[1], upper = limits[2])
}

# What is expected of a quantity whose value in each of the `draws` is `x`.
posterior_fields <- function(x, draws) {
  x <- unname(x)
  found <- summarise(x, draws$weight)
  by_block <- vapply(split(seq_along(x), draws$block), function(i) summarise(x[i], draws$weight[i]), found)
  own_variance <- apply(by_block, 1, var) / BLOCKS
  # N independent draws give a mean the variance sd^2 / N, a standard deviation sd^2 (kurtosis - 1) / (4 N), and a
  # quantile p (1 - p) / (N density^2).
  kurtosis <- weighted.mean((x - found[["estimate"]])^4, draws$weight) / found[["se"]]^4
  density_at <- function(p) 0.02 / diff(weighted_quantiles(x, draws$weight, p + c(-0.01, 0.01)))
  density <- c(density_at(0.025), density_at(0.975))
  sampler_variance <- c(found[["se"]]^2 * c(1, (kurtosis - 1) / 4), 0.025 * 0.975 / density^2) / LEAST_ESS
  fields <- Map(near, signif(found, 6), MONTE_CARLO_ERRORS * sqrt(own_variance + sampler_variance))
  c(fields, list(ess = list(least = LEAST_ESS), essTail = list(least = LEAST_ESS)))
}
