# Fits a growth curve fish by fish. A model is a list of `fish`, `errors`, and `mean`, a function of the parameters.

residuals_of <- function(model, p) {
  observed <- model$fish$length
  mean <- model$mean(p)
  switch(model$errors,
    normal = observed - mean,
    lognormal = log(observed / mean),
    # With sigma maximised out, the likelihood falls with the squares of (L / mean - 1) * the means' geometric mean.
    cv = (observed / mean - 1) * exp(mean(log(mean)))
  )
}

least_squares <- function(model, start, held = NULL) {
  free <- start[setdiff(names(start), names(held))]
  found <- minpack.lm::nls.lm(free, fn = function(p) residuals_of(model, c(p, held)),
                              control = list(ftol = 1e-15, ptol = 1e-13, maxiter = 500, maxfev = 10000))
  stopifnot(!found$info %in% c(0, 5, 9))
  list(p = c(found$par, held)[names(start)], rss = found$deviance)
}

slopes <- function(f, p) {
  vapply(seq_along(p), function(i) {
    step <- replace(0 * p, i, 1e-5 * max(abs(p[i]), 0.1))
    (f(p + step) - f(p - step)) / (2 * step[i])
  }, f(p))
}

fit_curve <- function(model, start) {
  fit <- least_squares(model, start)
  observed <- model$fish$length
  mean <- model$mean(fit$p)
  n <- length(observed)
  k <- length(start) + 1
  scatter <- if (model$errors == "cv") observed / mean - 1 else residuals_of(model, fit$p)
  spread <- sqrt(mean(scatter^2))
  log_lik <- sum(switch(model$errors,
    normal = dnorm(observed, mean, spread, log = TRUE),
    lognormal = dlnorm(observed, log(mean), spread, log = TRUE),
    cv = dnorm(observed, mean, spread * mean, log = TRUE)
  ))
  df <- n - length(start)
  jacobian <- slopes(function(p) residuals_of(model, p), fit$p)
  c(fit, list(model = model, n = n, df = df, log_lik = log_lik, sigma = sqrt(sum(scatter^2) / df),
              aicc = -2 * log_lik + 2 * k * n / (n - k - 1), covariance = fit$rss / df * solve(crossprod(jacobian))))
}

se_of <- function(fit, name) sqrt(diag(fit$covariance))[match(name, names(fit$p))]

# The two values at which `excess`, which is negative at the estimate, rises through 0.
profile_limits <- function(excess, estimate, se) {
  vapply(c(-1, 1), function(side) {
    along <- function(distance) excess(estimate + side * distance * se)
    estimate + side * se * uniroot(along, c(1.5, 2.5), extendInt = "upX", tol = 1e-7)$root
  }, 0)
}

limits_of <- function(fit, name, interval = "profile", level = 0.95) {
  t <- qt((1 + level) / 2, fit$df)
  if (interval == "wald") return(fit$p[[name]] + c(-t, t) * se_of(fit, name))
  ratio <- if (fit$model$errors == "cv") exp(qchisq(level, 1) / fit$n) else 1 + t^2 / fit$df
  excess <- function(value) least_squares(fit$model, fit$p, setNames(value, name))$rss / fit$rss - ratio
  profile_limits(excess, fit$p[[name]], se_of(fit, name))
}
