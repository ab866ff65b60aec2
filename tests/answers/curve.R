# Answers for `curve`, by Levenberg-Marquardt from the simulated truth.
for (part in c("fixtures", "curve-fit", "curve-scatter", "curve-derived")) source(sprintf("tests/answers/%s.R", part))
set.seed(101)

CURVES <- list(
  vonBertalanffy = function(t, Linf, K, t0) Linf * (1 - exp(-K * (t - t0))),
  gompertz = function(t, Linf, K, ti) Linf * exp(-exp(-K * (t - ti))),
  logistic = function(t, Linf, K, ti) Linf / (1 + exp(-K * (t - ti))),
  richards = function(t, Linf, K, ti, shape) Linf * (1 + shape * exp(-K * (t - ti)))^(-1 / shape),
  schnute = function(t, L1, L2, a, b) {
    (L1^b + (L2^b - L1^b) * (1 - exp(-a * (t - min(t)))) / (1 - exp(-a * (max(t) - min(t)))))^(1 / b)
  },
  somers = function(t, Linf, K, t0, C, ts) {
    season <- function(t) C * K * sin(2 * pi * (t - ts)) / (2 * pi)
    Linf * (1 - exp(-K * (t - t0) - season(t) + season(t0)))
  },
  cessation = function(t, L0, rMax, steepness, t50) {
    L0 + rMax * (t + (log1p(exp(-steepness * t50)) - log1p(exp(steepness * (t - t50)))) / steepness)
  },
  lester = function(t, h, t1, T, g) ifelse(t <= T, h * (t - t1), 3 * h / g - (3 * h / g - h * (T - t1)) / (1 + g / 3)^(t - T)),
  gompertzFromBirth = function(t, Linf, K, L0) Linf * (L0 / Linf)^exp(-K * t),
  richardsTo400 = function(t, Linf, K, tr, shape) Linf * (1 + ((Linf / 400)^shape - 1) * exp(-K * (t - tr)))^(-1 / shape),
  # Von Bertalanffy's curve with its growth performance index in place of K, for lengths in mm.
  indexed = function(t, Linf, phi, t0) Linf * (1 - exp(-10^phi / (Linf / 10)^2 * (t - t0))),
  # Von Bertalanffy's curve through the length Lr at the age tr: either is then a parameter that can be profiled.
  through = function(t, Linf, K, tr, Lr) Lr + (Linf - Lr) * (1 - exp(-K * (t - tr)))
)
STARTS <- list(
  vonBertalanffy = c(Linf = 620, K = 0.27, t0 = -0.6),
  gompertz = c(Linf = 600, K = 0.4, ti = 1),
  logistic = c(Linf = 590, K = 0.5, ti = 2),
  richards = c(Linf = 600, K = 0.6, ti = 3.5, shape = 0.8),
  schnute = c(L1 = 210, L2 = 600, a = 0.27, b = 1),
  somers = c(Linf = 320, K = 0.5, t0 = -0.3, C = 0.75, ts = 0.35),
  cessation = c(L0 = 80, rMax = 90, steepness = 0.8, t50 = 5),
  lester = c(h = 80, t1 = -1, T = 4.5, g = 0.4),
  gompertzFromBirth = c(Linf = 600, K = 0.4, L0 = 140),
  richardsTo400 = c(Linf = 600, K = 0.6, tr = 4.5, shape = 0.8),
  indexed = c(Linf = 620, phi = 3, t0 = -0.6)
)

mean_length <- function(curve, age, p) do.call(CURVES[[curve]], c(list(t = age), as.list(p)))

fit_named <- function(fish, curve, errors = "normal", start = STARTS[[curve]], fixed = NULL) {
  fit_curve(list(fish = fish, errors = errors, mean = function(p) mean_length(curve, fish$age, c(p, fixed))), start)
}

# Under cv errors the standard error depends on which information matrix is used, so only the limits are held.
parameter_fields <- function(fit, name, ...) {
  fields <- estimated(fit$p[[name]], se_of(fit, name), limits_of(fit, name, ...))
  if (fit$model$errors == "cv") fields$se <- NULL
  fields
}

fit_statistics <- function(fit) {
  in_statistics(n = exactly(fit$n), df = exactly(fit$df), logLik = likelihood(fit$log_lik), aicc = likelihood(fit$aicc))
}

fit_rows <- function(fit, ...) {
  c(fit_statistics(fit),
    if (fit$model$errors != "cv") in_statistics(sigma = relative(fit$sigma)),
    for_each(names(fit$p), function(name) in_table("estimates", list(name = name), parameter_fields(fit, name, ...))))
}

one_curve <- function(sample, curve, errors = "normal") {
  answer(sprintf("%s, %s errors", curve, errors), sample$file, list(curve = curve, errors = errors),
         fit_rows(fit_named(sample$fish, curve, errors)))
}

one_form <- function(sample, curve, spec) {
  answer(sprintf("%s, %s form", spec$curve, spec$form), sample$file, spec, fit_rows(fit_named(sample$fish, curve)))
}

with_predictions <- function(sample, errors, interval, level = 0.95) {
  through <- function(start, fixed) fit_named(sample$fish, "through", errors, c(Linf = 620, K = 0.27, start), fixed)
  answer(
    sprintf("vonBertalanffy, %s errors, %g %% %s limits and predictions", errors, 100 * level, interval), sample$file,
    list(errors = errors, interval = interval, level = level, predict = list(ages = I(5), lengths = I(450))),
    c(fit_rows(fit_named(sample$fish, "vonBertalanffy", errors), interval, level),
      in_table("ageAtLength", list(length = 450),
               parameter_fields(through(c(tr = 4), c(Lr = 450)), "tr", interval, level)),
      in_table("lengthAtAge", list(age = 5), parameter_fields(through(c(Lr = 480), c(tr = 5)), "Lr", interval, level)))
  )
}

ranking <- function(sample, curves) {
  aicc <- vapply(curves, function(curve) fit_named(sample$fish, curve)$aicc, 0)
  delta <- aicc - min(aicc)
  weight <- exp(-delta / 2) / sum(exp(-delta / 2))
  answer("curves ranked by AICc", sample$file, list(curves = curves), for_each(curves, function(curve) {
    in_table("curves", list(curve = curve),
             list(aicc = likelihood(aicc[curve]), delta = likelihood(delta[curve]), weight = relative(weight[curve])))
  }))
}

# A parameter that differs is named with its group, as in "Linf F".
fit_groups <- function(fish, differing) {
  truth <- STARTS$vonBertalanffy
  labels <- lapply(setNames(nm = names(truth)), function(name) if (name %in% differing) paste(name, fish$sex) else name)
  start <- for_each(names(truth), function(name) sapply(unique(labels[[name]]), function(label) truth[[name]]))
  mean <- function(p) mean_length("vonBertalanffy", fish$age, lapply(labels, function(label) unname(p[label])))
  fit_curve(list(fish = fish, errors = "normal", mean = mean), start)
}

f_test <- function(smaller, larger) {
  df1 <- smaller$df - larger$df
  ratio <- (smaller$rss - larger$rss) / df1 / (larger$rss / larger$df)
  list(F = relative(ratio), df1 = exactly(df1), df2 = exactly(larger$df),
       p = relative(pf(ratio, df1, larger$df, lower.tail = FALSE)),
       chiSquared = relative(2 * (larger$log_lik - smaller$log_lik)))
}

stepwise_groups <- function(sample) {
  differing <- c("Linf", "K", "t0")
  current <- fit_groups(sample$fish, differing)
  overall <- f_test(fit_groups(sample$fish, NULL), current)
  stopifnot(overall$p$value < 0.05)
  rows <- in_table("tests", list(step = 0, parameter = "all"), overall)
  for (step in 1:3) {
    tests <- lapply(differing, function(name) f_test(fit_groups(sample$fish, setdiff(differing, name)), current))
    rows <- c(rows, for_each(seq_along(tests), function(i) {
      in_table("tests", list(step = step, parameter = differing[i]), tests[[i]])
    }))
    p <- vapply(tests, function(test) test$p$value, 0)
    if (max(p) <= 0.05) break
    differing <- differing[-which.max(p)]
    current <- fit_groups(sample$fish, differing)
  }
  estimates <- for_each(names(current$p), function(label) {
    words <- strsplit(label, " ")[[1]]
    where <- as.list(setNames(words, c("name", "group")[seq_along(words)]))
    in_table("estimates", where, parameter_fields(current, label))
  })
  answer("groups chosen by F tests", sample$file, list(columns = list(group = "sex")),
         c(in_statistics(byGroup = exactly(paste(differing, collapse = ", "))), fit_statistics(current),
           rows, estimates))
}

simulate <- function(name, curve, fish, cv, truth = STARTS[[curve]]) {
  fish$length <- round(mean_length(curve, fish$age, truth) * rnorm(nrow(fish), 1, cv))
  list(fish = fish, file = save_sample(name, fish))
}
whole_ages <- function(fish) sort(sample(1:12, fish, replace = TRUE, prob = exp(-0.15 * 1:12)))

plain <- simulate("ages", "vonBertalanffy", data.frame(age = whole_ages(120)), 0.07)
sigmoid <- simulate("sigmoid", "richards", data.frame(age = whole_ages(120)), 0.04)
seasonal <- simulate("seasonal", "somers", data.frame(age = sort(round(runif(150, 0.3, 5), 2))), 0.04)
sex <- rep(c("F", "M"), each = 80)
sexes <- simulate("sexes", "vonBertalanffy", data.frame(sex = sex, age = c(whole_ages(80), whole_ages(80))), 0.06,
                  list(Linf = ifelse(sex == "F", 640, 560), K = 0.27, t0 = -0.6))

ceasing <- simulate("ceasing", "cessation", data.frame(age = whole_ages(200)), 0.03)
maturing <- simulate("maturing", "lester", data.frame(age = whole_ages(300)), 0.012)
unlike <- simulate_unlike(sexes$fish)
weighed <- simulate_weights(plain$fish)

save_answers("curve", list(
  with_predictions(plain, "normal", "profile"),
  with_predictions(plain, "normal", "wald", 0.9),
  with_predictions(plain, "lognormal", "profile"),
  with_predictions(plain, "lognormal", "wald"),
  with_predictions(plain, "cv", "profile"),
  one_curve(plain, "gompertz"),
  one_curve(plain, "gompertz", "cv"),
  one_curve(plain, "logistic", "lognormal"),
  one_curve(plain, "schnute"),
  one_curve(sigmoid, "richards"),
  one_curve(seasonal, "somers"),
  ranking(plain, c("vonBertalanffy", "gompertz", "logistic", "schnute")),
  stepwise_groups(sexes),
  one_curve(ceasing, "cessation"),
  one_curve(maturing, "lester"),
  one_form(plain, "gompertzFromBirth", list(curve = "gompertz", form = "original")),
  one_form(sigmoid, "richardsTo400", list(curve = "richards", form = "ogle", fixed = list(Lr = 400))),
  own_sigmas(unlike),
  two_cvs(plain),
  weights(weighed),
  assessment(weighed)
))
