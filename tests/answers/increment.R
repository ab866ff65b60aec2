# Answers for `increment`, from the models' formulas: by nls(), and by Newton's method on finite differences.
source("tests/answers/fixtures.R")
set.seed(606)

SHARES <- list(vonBertalanffy = function(x) 1 - exp(-x), gompertz = function(x) exp(-exp(-x)), logistic = plogis)

# nlminb() comes near, and Newton's steps finish.
climb <- function(log_lik, start) {
  loss <- function(relative) -log_lik(setNames(relative * start, names(start)))
  at <- nlminb(rep(1, length(start)), function(x) if (is.finite(value <- loss(x))) value else 1e10)$par
  slope <- function(x) apply(diag(1e-5, length(x)), 1, function(step) (loss(x + step) - loss(x - step)) / 2e-5)
  curvature <- function(x) optimHess(x, loss, slope, control = list(ndeps = rep(1e-4, length(x))))
  hessian <- curvature(at)
  for (step in 1:3) at <- at - solve(hessian, slope(at))
  list(at = setNames(at * start, names(start)), se = sqrt(diag(solve(hessian))) * abs(start), log_lik = -loss(at))
}

# Annuli solves for these limits to about a thousandth of their distance from the estimate.
profile_limits <- function(log_lik, fit, name) {
  i <- match(name, names(fit$at))
  excess <- function(value) {
    rest <- climb(function(others) log_lik(c(others, setNames(value, name))), fit$at[-i])
    2 * (fit$log_lik - rest$log_lik) - qchisq(0.95, 1)
  }
  limits <- vapply(c(-1, 1), function(side) uniroot(excess, fit$at[i] + side * c(1.2, 3) * fit$se[i], tol = 1e-4 * fit$se[i])$root, 0)
  list(lower = near(limits[1], 0.005 * fit$se[i]), upper = near(limits[2], 0.005 * fit$se[i]))
}

rows_of <- function(log_lik, fit, profiled, slack = LOG_LIK_SLACK) {
  c(in_statistics(logLik = near(fit$log_lik, slack), parameters = exactly(length(fit$at))), for_each(seq_along(fit$at), function(i) {
    name <- names(fit$at)[i]
    fields <- list(estimate = near(fit$at[i], SLACK * fit$se[i]), se = near(fit$se[i], 3 * SLACK * fit$se[i]))
    in_table("estimates", list(name = name), c(fields, if (name == profiled) profile_limits(log_lik, fit, name)))
  }))
}

# Francis's model with every term, and Fabens's on the same fish.
returns <- data.frame(releaseLength = round(runif(250, 25, 80), 1), releaseDate = round(runif(250, 2010, 2012), 3))
returns$recaptureDate <- returns$releaseDate + round(rexp(250, 1.2), 3)
expected_growth <- function(p) with(as.list(p), {
  wave <- function(date) u * sin(2 * pi * (date - w)) / (2 * pi)
  time <- with(returns, recaptureDate - releaseDate + wave(recaptureDate) - wave(releaseDate))
  slope <- (gBeta - gAlpha) / (70 - 30)
  (gAlpha / slope + returns$releaseLength - 30) * ((1 + slope)^time - 1)
})
GROTAG <- c(gAlpha = 16, gBeta = 7, s = 0.8, nu = 0.2, m = -0.5, p = 0.06, u = 0.6, w = 0.3)
grown <- expected_growth(GROTAG) * rnorm(250, 1, GROTAG["nu"]) + rnorm(250, GROTAG["m"], GROTAG["s"])
grown[1:15] <- runif(15, -4, 20)
returns$recaptureLength <- round(returns$releaseLength + grown, 1)
returns_file <- save_sample("returns", returns)
grown <- returns$recaptureLength - returns$releaseLength

francis <- function(p) {
  mean <- expected_growth(p)
  with(as.list(p), sum(log((1 - p) * dnorm(grown, mean + m, sqrt(s^2 + (nu * mean)^2)) + p / diff(range(grown)))))
}

fabens <- function(curve, formula) {
  model <- nls(formula, list(after = returns$recaptureLength, before = returns$releaseLength, years = returns$recaptureDate - returns$releaseDate),
               list(Linf = 95, K = 0.35), control = list(tol = 1e-7, maxiter = 200))
  table <- coef(summary(model))
  answer(paste("Fabens,", curve), returns_file, list(model = "fabens", curve = curve),
         c(in_statistics(rss = relative(deviance(model)), logLik = likelihood(as.numeric(logLik(model)))),
           for_each(rownames(table), function(name) in_table("estimates", list(name = name), estimated(table[name, 1], table[name, 2])))))
}

# Laslett's model with aged fish, whose log likelihood Annuli integrates to 0.001.
# The two lengths are independent given the fish's own asymptote.
laslett <- function(curve, truth) {
  location <- if (curve == "vonBertalanffy") "t0" else "ti"
  truth <- c(truth, cvLinf = 0.08, sigma = 1.5, meanLogAge = 1, sdLogAge = 0.35)
  mean_at <- function(p, age) p[["Linf"]] * SHARES[[curve]](p[["K"]] * (age - p[[location]]))
  age_of <- function(p, score) exp(p[["meanLogAge"]] + p[["sdLogAge"]] * score) + if (location == "t0") p[["t0"]] else 0
  measure <- function(own, age) round(own * mean_at(truth, age) + rnorm(length(age), 0, truth["sigma"]), 1)
  own <- rnorm(120, 1, truth["cvLinf"])
  released <- age_of(truth, rnorm(120))
  years <- round(runif(120, 0.1, 3), 2)
  tags <- data.frame(releaseLength = measure(own, released), recaptureLength = measure(own, released + years), timeAtLiberty = years, age = NA, length = NA)
  ages <- round(runif(40, 1, 9), 1)
  aged <- data.frame(releaseLength = NA, recaptureLength = NA, timeAtLiberty = NA, age = ages, length = measure(rnorm(40, 1, truth["cvLinf"]), ages))

  scores <- seq(-7, 7, 0.08)
  log_lik <- function(p) {
    first <- outer(0 * years, age_of(p, scores), function(none, age) mean_at(p, age))
    second <- outer(years, age_of(p, scores), function(time, age) mean_at(p, age + time))
    variance <- function(mean) (p[["cvLinf"]] * mean)^2 + p[["sigma"]]^2
    covariance <- p[["cvLinf"]]^2 * first * second
    given_first <- second + covariance / variance(first) * (tags$releaseLength - first)
    joint <- dnorm(tags$releaseLength, first, sqrt(variance(first))) *
      dnorm(tags$recaptureLength, given_first, sqrt(variance(second) - covariance^2 / variance(first)))
    sum(log(matrix(joint, 120) %*% (0.08 * dnorm(scores)))) + sum(dnorm(aged$length, mean_at(p, ages), sqrt(variance(mean_at(p, ages))), log = TRUE))
  }
  answer(paste("Laslett with aged fish,", curve), save_sample(paste0("returns-", tolower(curve)), rbind(tags, aged)), list(curve = curve),
         rows_of(log_lik, climb(log_lik, truth), "K", slack = 1e-3))
}

save_answers("increment", list(
  answer("Francis, every term", returns_file, list(referenceLengths = c(30, 70)), rows_of(francis, climb(francis, GROTAG), "nu")),
  fabens("vonBertalanffy", after ~ before + (Linf - before) * (1 - exp(-K * years))),
  fabens("gompertz", after ~ Linf * (before / Linf)^exp(-K * years)),
  fabens("logistic", after ~ Linf / (1 + (Linf / before - 1) * exp(-K * years))),
  laslett("vonBertalanffy", c(Linf = 100, K = 0.3, t0 = -0.6)),
  laslett("gompertz", c(Linf = 100, K = 0.5, ti = 1.8)),
  laslett("logistic", c(Linf = 100, K = 0.7, ti = 2.5))
))
