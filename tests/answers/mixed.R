# Answers for `mixed`, by TMB's Laplace approximation.
for (part in c("fixtures", "tmb")) source(sprintf("tests/answers/%s.R", part))
load_template("mixed")
set.seed(303)

FISH <- 80
SITES <- c("lake", "river")
TRUTHS <- list(
  vonBertalanffy = list(Linf = c(430, 380), K = 0.35, location = -0.4, sd = c(0.08, 0.14, 0.25), sigma = 4),
  gompertz = list(Linf = c(390, 350), K = 0.55, location = 1.6, sd = c(0.08, 0.14, 0.25), sigma = 4)
)

# Each fish is caught at one to seven of the ages 1 to 8.
simulate <- function(curve) {
  truth <- TRUTHS[[curve]]
  do.call(rbind, lapply(seq_len(FISH), function(id) {
    site <- 1 + id %% 2
    age <- sort(sample(1:8, sample(1:7, 1), prob = exp(-0.2 * 1:8)))
    own <- rnorm(3, c(log(truth$Linf[site]), log(truth$K), truth$location), truth$sd)
    decay <- exp(-exp(own[2]) * (age - own[3]))
    true_length <- exp(own[1]) * if (curve == "gompertz") exp(-decay) else 1 - decay
    data.frame(id = id, site = SITES[site], age = age, length = round(rnorm(length(age), true_length, truth$sigma)))
  }))
}

laplace_model <- function(captures, curve, by_site) {
  truth <- TRUTHS[[curve]]
  site <- match(captures$site[!duplicated(captures$id)], SITES)
  TMB::MakeADFun(
    list(lengths = captures$length, age = captures$age, fish = captures$id - 1, group = (site - 1) * by_site,
         sigmoid = as.integer(curve == "gompertz")),
    list(log_asymptote = log(truth$Linf[seq_len(1 + by_site)]), log_rate = log(truth$K), location = truth$location,
         log_sd = log(truth$sd), log_sigma = log(truth$sigma), effects = matrix(0, FISH, 3)),
    random = "effects", DLL = "mixed", silent = TRUE, inner.control = list(maxit = 1000, tol = 1e-12, grad.tol = 1e-10)
  )
}

tagged <- function(name, sample, curve, by_site) {
  model <- laplace_model(sample$captures, curve, by_site)
  fit <- maximise(model)
  groups <- 1 + by_site
  location <- if (curve == "gompertz") c("ti", "sdTi") else c("t0", "sdT0")
  labels <- c(rep("Linf", groups), "K", location[1], "sdLinf", "sdK", location[2], "sigma")
  # The degrees of freedom are the fish less the coefficients of log Linf.
  t <- qt(0.975, FISH - groups)
  rows <- for_each(seq_along(labels), function(i) {
    is_fixed_effect <- i <= groups + 2
    where <- c(list(name = labels[i]), if (by_site && is_fixed_effect) list(group = SITES[min(i, groups)]))
    limits <- if (is_fixed_effect) fit$at[i] + c(-t, t) * fit$se[i]
    fields <- if (labels[i] == location[1]) {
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
  answer(name, sample$file, spec, c(statistics, rows))
}

samples <- lapply(c(tags = "vonBertalanffy", `sigmoid-tags` = "gompertz"), simulate)
samples <- Map(function(name, captures) list(captures = captures, file = save_sample(name, captures)),
               names(samples), samples)
save_answers("mixed", list(
  tagged("vonBertalanffy", samples$tags, "vonBertalanffy", by_site = FALSE),
  tagged("vonBertalanffy, Linf by site", samples$tags, "vonBertalanffy", by_site = TRUE),
  tagged("gompertz, Linf by site", samples$`sigmoid-tags`, "gompertz", by_site = TRUE)
))
