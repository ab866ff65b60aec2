# Times one R peer from its data in memory to its estimates, compiling left out, and prints JSON.
# Run in the folder of the peers: Rscript peers.R JOB [FILE]
job <- commandArgs(TRUE)[1]
data_file <- function(name) read.csv(file.path("../data", name))
seconds_of <- function(work, runs) median(replicate(runs, system.time(work())[["elapsed"]]))

whitefish <- function() {
  fish <- subset(data_file("whitefish.csv"), Stock == "BBN")
  model <- Len ~ Linf * (1 - exp(-K * (Age - t0)))
  bootstrap <- function() {
    fit <- nls(model, fish, list(Linf = 550, K = 0.2, t0 = -2))
    centred <- residuals(fit) - mean(residuals(fit))
    for (replicate in 1:999) {
      fish$Len <- fitted(fit) + sample(centred, replace = TRUE)
      try(nls(model, fish, coef(fit)), silent = TRUE)
    }
  }
  list(seconds = seconds_of(bootstrap, 3))
}

plaice <- function() {
  source("cohort.R")
  fish <- data_file("plaice.csv")
  list(seconds = seconds_of(function() fit_cohort(fish, TRUE), 9))
}

# The peer stops at the estimates; Annuli's time also has standard errors and the search among several starts.
trout <- function() {
  source("mixed.R")
  fish <- data_file("trout.csv")
  list(seconds = seconds_of(function() fit_mixed(fish, ~Pop, ~Pop, ~Pop), 3))
}

haddock <- function() {
  source("samples.R")
  survey <- exchange_sample(read_exchange("../data/datras-exchange-2010.zip"), "SpecCode", 164744, 1)
  list(seconds = seconds_of(function() jackknife(survey$aged, survey$measured), 3))
}

misread <- function() {
  source("samples.R")
  source("observation.R")
  fish <- data_file("simulated-misread.csv")
  list(seconds = seconds_of(function() misread_curve(cbind(fish$first, fish$second), fish$length), 3))
}

bonito <- function() {
  source("increment.R")
  tags <- with(data_file("tags-bonito.csv"), data.frame(release = L1, recapture = L2, liberty = T2 - T1, start = T1))
  list(seconds = seconds_of(function() rank_francis(tags, c(35, 55), starts = 1), 9))
}

bluefin <- function() {
  source("increment.R")
  tags <- setNames(data_file("tags-bluefin.csv"), c("release", "recapture", "liberty"))
  list(seconds = seconds_of(function() fit_laslett(tags, starts = 1), 3))
}

# Each lake starts from the middle of the true values, which spares R a search for starts.
lakes <- function() {
  fish <- read.csv(commandArgs(TRUE)[2])
  one <- function(lake) tryCatch({
    fit <- nls(length ~ Linf * (1 - exp(-K * (age - t0))), lake, list(Linf = 600, K = 0.3, t0 = -0.5))
    suppressMessages(confint(fit))["Linf", 2]
  }, error = function(problem) NA_real_)
  one(fish[fish$lake == 1, ])  # Loads MASS, where confint() is before R 4.4.
  used <- system.time(upper <- vapply(split(fish, fish$lake), one, 0))
  list(seconds = used[["elapsed"]], upper = unname(upper))
}

# Processor time, so that this long run may share the machine.
cod <- function() {
  cells <- data_file("cod.csv")
  fish <- cells[rep(seq_len(nrow(cells)), cells$count), ]
  caught <- (fish$quarter - 1) / 4
  inputs <- list(n = nrow(fish), log_length = log(fish$length_mm), age = fish$age + caught,
                 latest = ifelse(fish$age == 0, caught, 1), mu = 0.312, tau = 5.473)
  model <- rstan::stan_model("survey-latent.stan", boost_lib = "/usr/include")
  start <- list(Linf = max(fish$length_mm), K = 0.4, t0 = -0.5, sigma2 = 0.01)
  used <- system.time(fit <- rstan::sampling(model, inputs, pars = names(start), chains = 1, iter = 2000,
                                             init = list(start), seed = 1, refresh = 0))
  draws <- as.array(fit)[, 1, names(start)]
  list(seconds = used[["user.self"]], effective = min(apply(draws, 2, posterior::ess_bulk)))
}

set.seed(1)
outcome <- match.fun(job)()
cat("\n", jsonlite::toJSON(outcome, auto_unbox = TRUE, digits = NA, na = "null"), "\n")
