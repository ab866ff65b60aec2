# Answers for `cohort`, by TMB.
for (part in c("fixtures", "tmb", "cohort-covariate")) source(sprintf("tests/answers/%s.R", part))
load_template("cohort")
set.seed(202)

YEARS <- 2011:2015
AGES <- 1:4
TRUTH <- list(K = 0.35, asymptote = c(400, 440, 370, 410), asymptoteVariance = 6000)

# Mean and variance of length in a cell. Years before the first survey were like the first.
true_moments <- function(year, age) {
  if (age == 1) return(c(130 + 6 * sin(year), 15^2))
  r <- exp(-TRUTH$K)
  asymptote <- TRUTH$asymptote[max(1, year - YEARS[1])]
  added <- c((1 - r) * asymptote, TRUTH$K / 2 * (1 - r^2) * TRUTH$asymptoteVariance)
  true_moments(year - 1, age - 1) * c(r, r^2) + added
}

fish <- expand.grid(age = rep(AGES, c(45, 35, 30, 20)), year = YEARS)[2:1]
moments <- mapply(true_moments, fish$year, fish$age)
fish$length <- round(rnorm(nrow(fish), moments[1, ], sqrt(moments[2, ])))
file <- save_sample("cohorts", fish)

steps <- pmin(fish$year - YEARS[1], fish$age - AGES[1])
origins <- data.frame(year = fish$year - steps, age = fish$age - steps)
starts <- unique(origins)
start_moments <- mapply(true_moments, starts$year, starts$age)

# Fisher's information of normal lengths is the sum of m' m'^T / v + v' v'^T / (2 v^2).
expected_se <- function(model, at) {
  slopes <- function(name) {
    vapply(seq_along(at), function(i) {
      step <- replace(0 * at, i, 1e-5 * at[i])
      (model$report(at + step)[[name]] - model$report(at - step)[[name]]) / (2 * step[i])
    }, fish$length)
  }
  variances <- model$report(at)$variances
  sqrt(diag(solve(crossprod(slopes("means") / sqrt(variances)) + crossprod(slopes("variances") / variances) / 2)))
}

fit_cohorts <- function(yearly) {
  left <- head(YEARS, -1)
  regimes <- if (yearly) length(left) else 1
  model <- TMB::MakeADFun(
    list(lengths = fish$length, cohort = match(do.call(paste, origins), do.call(paste, starts)) - 1, steps = steps,
         start_year = starts$year - YEARS[1], regime = rep_len(seq_len(regimes) - 1, length(left))),
    list(K = TRUTH$K, asymptote = rep(400, regimes), asymptoteVariance = rep(TRUTH$asymptoteVariance, regimes),
         startMean = start_moments[1, ], startVariance = start_moments[2, ]),
    DLL = "cohort", silent = TRUE
  )
  fit <- maximise(model, lower = 1e-3)
  kinds <- names(model$par)
  # As docs/methods/cohort.md says: the observed information for K and the means, and Fisher's for the variances.
  se <- ifelse(grepl("Variance", kinds), expected_se(model, fit$at), fit$se)
  rows <- for_each(seq_along(kinds), function(i) {
    nth <- sum(kinds[1:i] == kinds[i])
    place <- if (startsWith(kinds[i], "start")) as.list(starts[nth, ]) else if (yearly && i > 1) list(year = left[nth])
    in_table("estimates", c(list(name = kinds[i]), place), estimated(fit$at[i], se[i]))
  })
  aic <- 2 * (length(kinds) - fit$log_lik)
  summary <- list(logLik = likelihood(fit$log_lik), parameters = exactly(length(kinds)), aic = likelihood(aic))
  list(summary = summary, rows = c(do.call(in_statistics, c(list(n = exactly(nrow(fish))), summary)), rows))
}

constant <- fit_cohorts(yearly = FALSE)
yearly <- fit_cohorts(yearly = TRUE)
save_answers("cohort", c(list(
  answer("a constant asymptote", file, list(asymptote = "constant"), constant$rows),
  answer("yearly asymptotes", file, list(asymptote = "yearly"),
         c(yearly$rows, in_table("models", list(model = "constant"), constant$summary)))
), covariate_answers()))
