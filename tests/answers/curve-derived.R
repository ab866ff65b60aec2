# Answers for weights, and for the tables for assessments. Part of curve.R.

simulate_weights <- function(fish) {
  fish$weight <- signif(4e-6 * fish$length^3.15 * rlnorm(nrow(fish), 0, 0.12), 4)
  fish$weight[sample(nrow(fish), 30)] <- NA
  list(fish = fish, file = save_sample("weighed", fish))
}

length_weight <- function(fish, length_unit = 1, weight_unit = 1) {
  line <- lm(log(weight / weight_unit) ~ log(length / length_unit), fish)
  list(a = exp(coef(line)[[1]] + sigma(line)^2 / 2), b = coef(line)[[2]], line = line)
}

weights <- function(sample, age = 2) {
  relation <- length_weight(sample$fish)
  fit <- fit_named(sample$fish, "vonBertalanffy")
  mean <- mean_length("vonBertalanffy", age, fit$p)
  at_age <- integrate(function(L) relation$a * L^relation$b * dnorm(L, mean, fit$sigma), 0, 3 * mean, rel.tol = 1e-10)$value
  answer("weight from length", sample$file, list(columns = list(weight = "weight")), c(
    in_statistics(n = exactly(nrow(sample$fish))),
    in_table("lengthWeight", list(name = "a"), list(estimate = relative(relation$a), n = exactly(nobs(relation$line)))),
    in_table("lengthWeight", list(name = "b"), estimated(relation$b, sqrt(vcov(relation$line)[2, 2]), unname(confint(relation$line)[2, ]))),
    in_table("lengthWeight", list(name = "Winf"), list(estimate = relative(relation$a * fit$p[["Linf"]]^relation$b))),
    in_table("weightAtAge", list(age = age), list(estimate = relative(at_age)))
  ))
}

assessment <- function(sample) {
  fish <- sample$fish
  fit <- fit_named(fish, "vonBertalanffy")
  in_cm <- fit_named(transform(fish, length = length / 10), "through", start = c(Linf = 62, K = 0.27, Lr = 55), fixed = c(tr = 10))
  relation <- length_weight(fish, 10, 1000)
  mean <- mean_length("vonBertalanffy", c(2, 4), fit$p)
  parameter <- function(name, fields) in_table("stockSynthesis", list(name = name), fields)
  spec <- list(columns = list(weight = "weight"), units = list(length = "mm", weight = "g"), referenceAges = c(2, 10), assessment = list(width = 20))
  answer("tables for an assessment", sample$file, spec, c(
    parameter("L_at_Amax", parameter_fields(in_cm, "Lr")),
    parameter("VonBert_K", parameter_fields(fit, "K")),
    parameter("CV_young", list(estimate = relative(fit$sigma / mean[1]))),
    parameter("Wtlen_1", list(estimate = relative(relation$a))),
    in_table("growthPerformance", list(unit = "cm"), parameter_fields(fit_named(fish, "indexed"), "phi")),
    in_table("transition", list(age = 4, length = 440), list(share = relative(diff(pnorm(c(440, 460), mean[2], fit$sigma))))),
    in_table("covariance", list(name = "Linf", otherName = "K"), list(covariance = relative(fit$covariance[1, 2]))),
    in_table("covariance", list(name = "t0", otherName = "K"), list(correlation = relative(cov2cor(fit$covariance)[3, 2])))
  ))
}
