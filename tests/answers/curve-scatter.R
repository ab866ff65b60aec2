# Answers for a sigma for each group and for two CVs, by maximum likelihood fish by fish. Part of curve.R.

maximum <- function(log_lik, start, held = NULL) {
  free <- start[setdiff(names(start), names(held))]
  minus <- function(p) -log_lik(c(p, held))
  for (round in 1:3) free <- optim(free, minus, method = "BFGS", control = list(parscale = abs(free) / 100, reltol = 1e-15, ndeps = rep(1e-3, length(free)), maxit = 2000))$par
  list(p = c(free, held)[names(start)], log_lik = -minus(free), minus = minus)
}

observed_se <- function(fit) setNames(sqrt(diag(solve(numDeriv::hessian(fit$minus, fit$p, method.args = list(d = 0.01))))), names(fit$p))

# The standard error depends on which information matrix is used, so it only scales the tolerances.
deviance_fields <- function(log_lik, fit, name, critical) {
  se <- observed_se(fit)[[name]]
  excess <- function(value) 2 * (fit$log_lik - maximum(log_lik, fit$p, setNames(value, name))$log_lik) - critical
  fields <- estimated(fit$p[[name]], se, profile_limits(excess, fit$p[[name]], se))
  fields$se <- NULL
  fields
}

simulate_unlike <- function(fish) {
  is_female <- fish$sex == "F"
  mean <- CURVES$vonBertalanffy(fish$age, ifelse(is_female, 640, 560), 0.27, -0.6)
  fish$length <- round(rnorm(nrow(fish), mean, ifelse(is_female, 36, 12)))
  list(fish = fish, file = save_sample("unlike", fish))
}

own_sigmas <- function(sample) {
  fish <- sample$fish
  log_lik <- function(p) {
    mean <- CURVES$vonBertalanffy(fish$age, p[paste("Linf", fish$sex)], p[["K"]], p[["t0"]])
    sum(dnorm(fish$length, mean, abs(p[paste("sigma", fish$sex)]), log = TRUE))
  }
  fit <- maximum(log_lik, c("Linf F" = 640, "Linf M" = 560, K = 0.27, t0 = -0.6, "sigma F" = 36, "sigma M" = 12))
  critical <- function(n, df) n * log1p(qt(0.975, df)^2 / df)
  n <- nrow(fish)
  answer("a sigma for each group", sample$file, list(columns = list(group = "sex"), byGroup = c("Linf", "sigma")), c(
    in_statistics(logLik = likelihood(fit$log_lik), parameters = exactly(6)),
    in_table("estimates", list(name = "K"), deviance_fields(log_lik, fit, "K", critical(n, n - 4))),
    for_each(c("F", "M"), function(sex) c(
      in_table("estimates", list(name = "Linf", group = sex), deviance_fields(log_lik, fit, paste("Linf", sex), critical(n / 2, n / 2 - 2))),
      in_table("estimates", list(name = "sigma", group = sex), list(estimate = relative(fit$p[[paste("sigma", sex)]])))
    ))
  ))
}

two_cvs <- function(sample, reference = c(2, 9)) {
  fish <- sample$fish
  log_lik <- function(p) {
    mean <- mean_length("vonBertalanffy", fish$age, p[c("Linf", "K", "t0")])
    ends <- mean_length("vonBertalanffy", reference, p[c("Linf", "K", "t0")])
    cv <- approx(ends, abs(p[c("cvYoung", "cvOld")]), mean, rule = 2)$y
    sum(dnorm(fish$length, mean, cv * abs(mean), log = TRUE))
  }
  fit <- maximum(log_lik, c(STARTS$vonBertalanffy, cvYoung = 0.07, cvOld = 0.07))
  se <- observed_se(fit)
  answer("two CVs", sample$file, list(errors = "cvLinear", referenceAges = reference), c(
    in_statistics(logLik = likelihood(fit$log_lik), parameters = exactly(5)),
    for_each(c("Linf", "K", "t0"), function(name) in_table("estimates", list(name = name), deviance_fields(log_lik, fit, name, qchisq(0.95, 1)))),
    for_each(names(fit$p), function(name) in_table("estimates", list(name = name), list(estimate = relative(fit$p[[name]]), se = relative(se[[name]]))))
  ))
}
