# Answers for `mixed`, by TMB's Laplace approximation.
for (part in c("fixtures", "tmb")) source(sprintf("tests/answers/%s.R", part))
load_template("mixed")
set.seed(303)

FISH <- 80
SITES <- c("lake", "river")
TRUTHS <- list(
  vonBertalanffy = list(Linf = c(430, 380), K = 0.35, location = -0.4, sd = c(0.08, 0.14, 0.25), sigma = 4),
  gompertz = list(Linf = c(390, 350), K = 0.55, location = 1.6, sd = c(0.08, 0.14, 0.25), sigma = 4),
  richards = list(Linf = c(390, 350), K = 0.7, location = 2.2, sd = c(0.08, 0.14, 0.25), sigma = 4, shape = 0.6)
)

# Each fish is caught at one to seven of the ages 1 to 8.
simulate <- function(curve) {
  truth <- TRUTHS[[curve]]
  do.call(rbind, lapply(seq_len(FISH), function(id) {
    site <- 1 + id %% 2
    age <- sort(sample(1:8, sample(1:7, 1), prob = exp(-0.2 * 1:8)))
    own <- rnorm(3, c(log(truth$Linf[site]), log(truth$K), truth$location), truth$sd)
    decay <- exp(-exp(own[2]) * (age - own[3]))
    true_length <- exp(own[1]) *
      switch(curve, gompertz = exp(-decay), richards = (1 + truth$shape * decay)^(-1 / truth$shape), 1 - decay)
    data.frame(id = id, site = SITES[site], age = age, length = round(rnorm(length(age), true_length, truth$sigma)))
  }))
}

laplace_model <- function(captures, curve, by_site) {
  truth <- TRUTHS[[curve]]
  site <- match(captures$site[!duplicated(captures$id)], SITES)
  TMB::MakeADFun(
    list(lengths = captures$length, age = captures$age, fish = captures$id - 1, group = (site - 1) * by_site,
         depth = numeric(FISH), sigmoid = match(curve, names(TRUTHS)) - 1),
    list(log_asymptote = log(truth$Linf[seq_len(1 + by_site)]), log_rate = log(truth$K), location = truth$location,
         log_sd = log(truth$sd), log_sigma = log(truth$sigma), slope = 0, shape = c(truth$shape, 1)[1],
         effects = matrix(0, FISH, 3)),
    map = c(list(slope = factor(NA)), if (curve != "richards") list(shape = factor(NA))),
    random = "effects", DLL = "mixed", silent = TRUE, inner.control = list(maxit = 1000, tol = 1e-12, grad.tol = 1e-10)
  )
}

# The first few fish's lengths on Richards's curve, by site. A variance is that given the parameters, plus what they add
# by moving the fish's mode.
PREDICTED <- 3
PREDICTED_AGE <- 10
predictions <- function(model, fit) {
  own_at <- function(at, id) {
    model$fn(at)
    effects <- matrix(model$env$last.par[model$env$random], FISH)
    unname(c(at[1 + id %% 2], at[3:4]) + exp(at[5:7]) * effects[id, ])
  }
  length_of <- function(own, shape) exp(own[1]) * (1 + shape * exp(-exp(own[2]) * (PREDICTED_AGE - own[3])))^(-1 / shape)
  for_each(seq_len(PREDICTED), function(id) {
    by_parameters <- numDeriv::grad(function(at) length_of(own_at(at, id), at[9]), fit$at, method.args = list(r = 2))
    own <- own_at(fit$at, id)
    effects <- id + FISH * 0:2
    precision <- as.matrix(model$env$spHess(model$env$last.par, random = TRUE))[effects, effects]
    by_effects <- numDeriv::grad(length_of, own, shape = fit$at[9]) * exp(fit$at[5:7])
    variance <- by_effects %*% solve(precision, by_effects) + by_parameters %*% fit$covariance %*% by_parameters
    in_table("predictions", list(id = as.character(id)),
             list(length = relative(length_of(own, fit$at[9])), se = relative(sqrt(drop(variance)))))
  })
}

tagged <- function(name, sample, curve, by_site) {
  model <- laplace_model(sample$captures, curve, by_site)
  fit <- maximise(model)
  groups <- 1 + by_site
  location <- if (curve != "vonBertalanffy") c("ti", "sdTi") else c("t0", "sdT0")
  labels <- c(rep("Linf", groups), "K", location[1], "sdLinf", "sdK", location[2], "sigma",
              if (curve == "richards") "shape")
  # The degrees of freedom are the fish less the coefficients of log Linf.
  t <- qt(0.975, FISH - groups)
  rows <- for_each(seq_along(labels), function(i) {
    is_fixed_effect <- i <= groups + 2
    where <- c(list(name = labels[i]), if (by_site && is_fixed_effect) list(group = SITES[min(i, groups)]))
    limits <- if (is_fixed_effect) fit$at[i] + c(-t, t) * fit$se[i]
    fields <- if (labels[i] %in% c(location[1], "shape")) {
      estimated(fit$at[i], fit$se[i], limits)
    } else {
      estimated(exp(fit$at[i]), exp(fit$at[i]) * fit$se[i], if (is_fixed_effect) exp(limits))
    }
    in_table("estimates", where, fields)
  })
  statistics <- in_statistics(n = exactly(FISH), lengths = exactly(nrow(sample$captures)),
                              integration = exactly("laplace"), parameters = exactly(length(labels)),
                              logLik = likelihood(fit$log_lik), aic = likelihood(2 * (length(labels) - fit$log_lik)))
  spec <- c(list(curve = curve), if (by_site) list(predictors = list(Linf = I("site"))))
  if (curve == "richards") {
    spec$predict <- list(tags = I(seq_len(PREDICTED)), ages = I(PREDICTED_AGE))
    rows <- c(rows, predictions(model, fit))
  }
  answer(name, sample$file, spec, c(statistics, rows))
}

# Lakes of 2 to 120 fish. TMB takes the fish one by one, where Annuli takes their means at each age.
lakes <- function(count = 24) {
  depth <- round(runif(count, 2, 38), 1)
  fish <- do.call(rbind, lapply(seq_len(count), function(i) {
    age <- sample(1:9, round(2 * 60^((i - 1) / (count - 1))), replace = TRUE, prob = exp(-0.25 * 1:9))
    own <- rnorm(3, c(log(420) + 0.006 * depth[i], log(0.3), -0.5), c(0.08, 0.15, 0.3))
    mean_length <- exp(own[1]) * (1 - exp(-exp(own[2]) * (age - own[3])))
    data.frame(lake = i, depth = depth[i], age = age, length = round(rnorm(length(age), mean_length, 20)))
  }))
  model <- TMB::MakeADFun(
    list(lengths = fish$length, age = fish$age, fish = fish$lake - 1, group = numeric(count),
         depth = depth - mean(depth), sigmoid = 0),
    list(log_asymptote = log(470), log_rate = log(0.3), location = -0.5, log_sd = log(c(0.08, 0.15, 0.3)),
         log_sigma = log(20), slope = 0.006, shape = 1, effects = matrix(0, count, 3)),
    map = list(shape = factor(NA)),
    random = "effects", DLL = "mixed", silent = TRUE, inner.control = list(maxit = 1000, tol = 1e-12, grad.tol = 1e-10)
  )
  fit <- maximise(model)
  at <- unname(fit$at)
  # Errors of fixed effects make up for the divisor of maximum likelihood: the lakes over the lakes less the coefficients.
  se <- fit$se * sqrt(count / (count - c(2, 1, 1, 0, 0, 0, 0, 2)))
  limits <- function(i) at[i] + c(-1, 1) * qt(0.975, count - 2) * se[i]
  logged <- c(Linf = 1, K = 2, sdLinf = 4, sdK = 5, sdT0 = 6, sigma = 7)
  estimates <- for_each(names(logged), function(name) {
    i <- logged[[name]]
    in_table("estimates", list(name = name), estimated(exp(at[i]), exp(at[i]) * se[i], if (i < 3) exp(limits(i))))
  })
  effects <- matrix(model$env$last.par[model$env$random], count)
  pooled <- for_each(c(1, 8, 16, count), function(i) {
    own <- at[1:3] + c(at[8] * (depth[i] - mean(depth)), 0, 0) + exp(at[4:6]) * effects[i, ]
    values <- c(Linf = exp(own[1]), K = exp(own[2]), t0 = own[3])
    for_each(names(values), function(name) {
      in_table("stocks", list(stock = as.character(i), parameter = name), list(estimate = relative(values[[name]])))
    })
  })
  spec <- list(subjects = "stocks", columns = list(id = "lake"), predictors = list(Linf = I("depth")))
  answer("lakes, Linf by depth", save_sample("lakes", fish), spec, c(
    in_statistics(n = exactly(nrow(fish)), stocks = exactly(count), df = exactly(count - 2),
                  logLik = likelihood(fit$log_lik)),
    estimates,
    in_table("estimates", list(name = "t0"), estimated(at[3], se[3], limits(3))),
    in_table("coefficients", list(term = "depth"), estimated(at[8], se[8], limits(8))),
    pooled
  ))
}

samples <- lapply(c(tags = "vonBertalanffy", `sigmoid-tags` = "gompertz"), simulate)
saved <- function(name, captures) list(captures = captures, file = save_sample(name, captures))
samples <- Map(saved, names(samples), samples)
save_answers("mixed", list(
  tagged("vonBertalanffy", samples$tags, "vonBertalanffy", by_site = FALSE),
  tagged("vonBertalanffy, Linf by site", samples$tags, "vonBertalanffy", by_site = TRUE),
  tagged("gompertz, Linf by site", samples$`sigmoid-tags`, "gompertz", by_site = TRUE),
  lakes(),
  tagged("richards, Linf by site", saved("richards-tags", simulate("richards")), "richards", by_site = TRUE)
))
