# Answers for `survey`, by importance sampling under the default priors unless one is given.
for (part in c("fixtures", "posterior")) source(sprintf("tests/answers/%s.R", part))
set.seed(404)

SPAWNING <- list(mu = 0.4, tau = 3)
AUTUMN <- 0.75
BIRTH <- list(mean = 60, sd = 2)
TRUTH <- list(Linf = 340, K = 0.5, t0 = -0.5, sigma = 0.07, share = 0.85)

spawning_density <- function(s) exp(SPAWNING$tau * (cos(2 * pi * (s - SPAWNING$mu)) - 1))
# f(x), the share of the year's growth that is done by x, with its one knot at the autumn survey.
grown <- function(x, share) if (x <= AUTUMN) share * x / AUTUMN else share + (1 - share) * (x - AUTUMN) / (1 - AUTUMN)
# The names of the parameters choose the curve: Gompertz's has ti, and the original form of von Bertalanffy's has L0.
median_length <- function(p, age) {
  if (!is.null(p$ti)) return(p$Linf * exp(-exp(-p$K * (age - p$ti))))
  if (!is.null(p$L0)) return(p$Linf - (p$Linf - p$L0) * exp(-p$K * age))
  p$Linf * (1 - exp(-p$K * (age - p$t0)))
}

simulate_length <- function(age, time) {
  repeat {
    s <- runif(1, 0, if (age == 0) time else 1)
    if (runif(1) < spawning_density(s)) break
  }
  round(rlnorm(1, log(median_length(TRUTH, age - grown(s, TRUTH$share) + grown(time, TRUTH$share))), TRUTH$sigma))
}

fish <- expand.grid(quarter = c(1, 4), age = rep(0:8, c(20, 18, 15, 12, 10, 8, 7, 5, 5)))[2:1]
fish <- fish[fish$age > 0 | fish$quarter > 1, ]
fish$length <- mapply(simulate_length, fish$age, (fish$quarter - 1) / 4)
file <- save_sample("surveys", fish)

# Simpson's rule for the spawning time. The knot ends a panel, and also the range for a fish of age 0.
spawning_rule <- function(latest) {
  s <- seq(0, latest, by = 1 / 48)
  weight <- c(1, rep_len(c(4, 2), length(s) - 2), 1) * spawning_density(s)
  list(s = s, weight = weight / sum(weight))
}

# The log density of each fish's length, with a row for each point.
log_densities <- function(p, model) {
  share <- if (is.null(p$share)) AUTUMN else p$share
  do.call(cbind, lapply(split(fish, fish[c("age", "quarter")], drop = TRUE), function(cell) {
    age <- cell$age[1]
    time <- if (model == "I") 0 else (cell$quarter[1] - 1) / 4
    rule <- if (model %in% c("IV", "V")) spawning_rule(if (age == 0) time else 1) else list(s = 0, weight = 1)
    observed <- matrix(log(cell$length), nrow(p), nrow(cell), byrow = TRUE)
    density <- 0
    for (node in seq_along(rule$s)) {
      centre <- log(median_length(p, age - grown(rule$s[node], share) + grown(time, share)))
      density <- density + rule$weight[node] * exp(-((observed - centre) / p$sigma)^2 / 2)
    }
    log(density / p$sigma / sqrt(2 * pi)) - observed
  }))
}

# These are sampled as logs, which straightens their ridge.
LOGGED <- c("Linf", "K", "sigma")
natural <- function(points) {
  points[, LOGGED] <- exp(points[, LOGGED])
  as.data.frame(points)
}

log_posterior <- function(points, model) {
  p <- natural(points)
  inside <- p$Linf < 10 * max(fish$length) & p$K < 3
  if (!is.null(p$t0)) inside <- inside & p$t0 < 0 & p$t0 > -10 * (max(fish$age) + 1)
  if (!is.null(p$L0)) inside <- inside & p$L0 > 0
  if (!is.null(p$share)) inside <- inside & p$share > 0 & p$share < 1
  if (!any(inside)) return(rep(-Inf, nrow(p)))
  p <- p[inside, ]
  # Flat on Linf and K, and inverse-gamma(0.001, 0.001) on sigma^2, each as a density of the log.
  log_prior <- log(p$Linf) + log(p$K) - 0.002 * log(p$sigma) - 0.001 / p$sigma^2
  if (!is.null(p$L0)) log_prior <- log_prior + dnorm(p$L0, BIRTH$mean, BIRTH$sd, log = TRUE)
  replace(rep(-Inf, length(inside)), inside, log_prior + rowSums(log_densities(p, model)))
}

# Annuli scores 1,000 draws. The scatter of R's loo among sets of that size gives the tolerance.
loo_fields <- function(values, weight, model) {
  sets <- replicate(BLOCKS, {
    found <- loo::loo(log_densities(values[sample(nrow(values), 1000, TRUE, weight), ], model), r_eff = rep(1, nrow(fish)))
    c(loo = found$estimates["looic", 1], looPenalty = found$estimates["p_loo", 1], paretoK = max(found$diagnostics$pareto_k))
  })
  Map(near, signif(rowMeans(sets), 6), MONTE_CARLO_ERRORS * apply(sets, 1, sd))
}

# `location` starts the curve's third parameter, and `options` ask Annuli for that curve.
one_model <- function(model, meaning, location = TRUTH["t0"], options = NULL, with_loo = FALSE) {
  start <- unlist(c(TRUTH[c("Linf", "K")], location, TRUTH[c("sigma", if (model %in% c("III", "V")) "share")]))
  start[LOGGED] <- log(start[LOGGED])
  draws <- importance_sample(function(points) log_posterior(points, model), start, 40000)
  values <- natural(draws$points)
  spec <- c(list(models = I(model), draws = 5000), if (model %in% c("IV", "V")) list(spawning = SPAWNING), options)
  estimates <- for_each(names(values), function(name) {
    in_table("estimates", list(model = model, name = name), posterior_fields(values[[name]], draws))
  })
  scores <- if (with_loo) in_table("models", list(model = model), loo_fields(values, draws$weight, model))
  answer(sprintf("model %s, %s", model, meaning), file, spec, c(estimates, scores))
}

save_answers("survey", list(
  one_model("I", "ages as recorded"),
  one_model("II", "with the time of capture"),
  one_model("III", "with seasonal growth"),
  one_model("IV", "with spawning time"),
  one_model("V", "with seasonal growth and spawning time"),
  one_model("IV", "with a Gompertz curve, and its LOO", list(ti = 0.5), list(curve = "gompertz"), with_loo = TRUE),
  one_model("II", "with a prior on L0, and its LOO", list(L0 = 60), list(priors = list(L0 = BIRTH)), with_loo = TRUE)
))
