# Compiles this folder's TMB templates, and fits them.

load_template <- function(name) {
  folder <- "build/answers"
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  copy <- file.path(folder, paste0(name, ".cpp"))
  # TMB compiles beside the source. The date is kept so that an unchanged template is not compiled again.
  file.copy(file.path("tests/answers", basename(copy)), copy, overwrite = TRUE, copy.date = TRUE)
  # The fits are small, so optimising the template would cost more time than it saves.
  TMB::compile(copy, flags = "-O0 -g0 -w")
  invisible(dyn.load(TMB::dynlib(file.path(folder, name))))
}

# The maximum, with the inverse of the observed information there. nlminb stops early, so Newton's steps finish.
maximise <- function(model, lower = -Inf) {
  size <- pmax(abs(model$par), 0.1)
  at <- nlminb(model$par, model$fn, model$gr, scale = 1 / size, lower = lower,
               control = list(iter.max = 2000, eval.max = 4000))$par
  for (step in 1:3) {
    covariance <- solve(optimHess(at, model$fn, model$gr, control = list(ndeps = 1e-5 * size)))
    move <- drop(covariance %*% drop(model$gr(at)))
    at <- at - move
  }
  se <- sqrt(diag(covariance))
  stopifnot(abs(move) < 1e-6 * se)
  list(at = at, se = se, covariance = covariance, log_lik = -as.numeric(model$fn(at)))
}
