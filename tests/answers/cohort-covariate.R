# The regression of the yearly asymptotes on a covariate: TMB's covariance, then REML with dense matrices.

# Twelve years, of which 2017 has no survey. Growth follows a temperature anomaly that drifts upward.
covariate_sample <- function() {
  set.seed(303)
  years <- 2011:2022
  temperature <- round(0.12 * (years - 2016) + rnorm(length(years), 0, 0.7), 2)
  asymptotes <- 410 - 22 * temperature + rnorm(length(years), 0, 14)
  moments_at <- function(year, age) {
    if (age == 1) return(c(130 + 6 * sin(year), 15^2))
    r <- exp(-TRUTH$K)
    added <- c((1 - r) * asymptotes[max(1, year - years[1])], TRUTH$K / 2 * (1 - r^2) * TRUTH$asymptoteVariance)
    moments_at(year - 1, age - 1) * c(r, r^2) + added
  }
  fish <- expand.grid(age = rep(AGES, c(35, 30, 25, 20)), year = setdiff(years, 2017))[2:1]
  moments <- mapply(moments_at, fish$year, fish$age)
  fish$length <- round(rnorm(nrow(fish), moments[1, ], sqrt(moments[2, ])))
  fish$temperature <- temperature[match(fish$year, years)]
  fish
}

# The steps into and out of a year without a survey share their parameters.
yearly_asymptotes <- function(fish) {
  left <- min(fish$year):(max(fish$year) - 1)
  regime <- cumsum(left %in% fish$year)
  steps <- pmin(fish$year - left[1], fish$age - 1)
  origins <- data.frame(year = fish$year - steps, age = fish$age - steps)
  starts <- unique(origins)
  model <- TMB::MakeADFun(
    list(lengths = fish$length, cohort = match(do.call(paste, origins), do.call(paste, starts)) - 1, steps = steps,
         start_year = starts$year - left[1], regime = regime - 1),
    list(K = TRUTH$K, asymptote = rep(400, max(regime)), asymptoteVariance = rep(TRUTH$asymptoteVariance, max(regime)),
         startMean = as.vector(tapply(fish$length, fish$age, mean)[starts$age]), startVariance = rep(400, nrow(starts))),
    DLL = "cohort", silent = TRUE
  )
  fit <- maximise(model, lower = 1e-3)
  kept <- 1:(max(regime) + 1)
  r <- exp(-fit$at[[1]])
  shares <- outer(1:max(regime), regime, "==") * rep(r^-seq_along(left), each = max(regime))
  list(left = left, r = r, estimates = unname(fit$at[kept[-1]]), covariance = fit$covariance[kept, kept],
       shares = shares / rowSums(shares))
}

reml <- function(y, X, sampling, between) {
  at <- function(sd) {
    W <- solve(sampling + sd^2 * between)
    C <- solve(t(X) %*% W %*% X)
    b <- drop(C %*% t(X) %*% W %*% y)
    squares <- drop(t(y - X %*% b) %*% W %*% (y - X %*% b))
    df <- nrow(X) - ncol(X)
    list(b = b, se = sqrt(diag(C) * max(1, squares / df)), df = df, sd = sd,
         log_lik = (log(det(W)) + log(det(C)) - squares) / 2)
  }
  at(optimize(function(sd) at(sd)$log_lik, c(0, 200), maximum = TRUE, tol = 1e-8)$maximum)
}

# `by_step` has the covariate of each step, or NA.
covariate_rows <- function(fit, by_step) {
  used <- drop(fit$shares %*% is.na(by_step)) == 0
  shares <- fit$shares[used, ]
  y <- fit$estimates[used]
  X <- cbind(1, shares %*% replace(by_step, is.na(by_step), 0), shares %*% (fit$left - mean(fit$left)))
  # Had the asymptotes been `values`, an error in K would have moved them by (y - values) r / (1 - r) times it more.
  sampling_at <- function(values) {
    jacobian <- cbind((y - values) * fit$r / (1 - fit$r), diag(length(used))[used, ])
    jacobian %*% fit$covariance %*% t(jacobian)
  }
  between <- tcrossprod(shares)
  first <- reml(y, X[, 1:2], sampling_at(median(y)), between)
  regress <- function(columns) reml(y, X[, columns, drop = FALSE], sampling_at(drop(X[, 1:2] %*% first$b)), between)
  coefficient <- function(name, of, i) {
    in_table("covariateEffect", list(name = name),
             estimated(of$b[i], of$se[i], of$b[i] + qt(c(0.025, 0.975), of$df) * of$se[i]))
  }
  line <- regress(1:2)
  flat <- regress(1)
  c(coefficient("slope", line, 2), coefficient("intercept", line, 1),
    if (cor(X[, 2], X[, 3]) < 0.999) coefficient("detrendedSlope", regress(1:3), 2),
    in_table("covariateEffect", list(name = "slope"),
             list(p = relative(2 * pt(-abs(line$b[2] / line$se[2]), line$df)))),
    in_table("covariateFit", list(asymptotes = sum(used)),
             list(sdBetweenYears = relative(flat$sd), sdUnexplained = relative(line$sd),
                  shareExplained = near(max(0, 1 - line$sd^2 / flat$sd^2), SLACK),
                  trendCorrelation = relative(cor(X[, 2], X[, 3])))))
}

covariate_answers <- function() {
  fish <- covariate_sample()
  file <- save_sample("cohorts-covariate", fish)
  fit <- yearly_asymptotes(fish)
  temperature <- function(years) fish$temperature[match(years, fish$year)]
  spec <- function(column, ...) list(columns = list(covariate = column), ...)
  list(
    answer("a covariate", file, spec("temperature"), covariate_rows(fit, temperature(fit$left))),
    answer("the covariate of the later year", file, spec("temperature", covariateYear = "end"),
           covariate_rows(fit, temperature(fit$left + 1))),
    answer("a trend across a missing survey", file, spec("year"), covariate_rows(fit, fit$left))
  )
}
