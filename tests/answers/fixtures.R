# Writes the samples and answers that tests/library/answers.test.ts reads.

FIXTURES <- "tests/answers/fixtures"

# Both sides solve the same equations, so only their stopping rules part them. The slack is a thousandth of a standard
# error for an estimate or a limit, and a thousandth of itself for a standard error or a test statistic.
SLACK <- 1e-3
LOG_LIK_SLACK <- 1e-4

save_sample <- function(name, fish) {
  file <- paste0("simulated-", name, ".csv")
  write.csv(fish, file.path(FIXTURES, file), row.names = FALSE, quote = FALSE)
  file
}

near <- function(value, tolerance) {
  stopifnot(is.finite(value), is.finite(tolerance))
  list(value = signif(unname(value), 10), tolerance = signif(unname(tolerance), 2))
}
exactly <- function(value) list(value = value)
relative <- function(value) near(value, SLACK * abs(value))
likelihood <- function(value) near(value, LOG_LIK_SLACK)

estimated <- function(estimate, se, limits = NULL) {
  fields <- list(estimate = near(estimate, SLACK * se), se = relative(se))
  if (is.null(limits)) return(fields)
  c(fields, list(lower = near(limits[1], SLACK * se), upper = near(limits[2], SLACK * se)))
}

# The fields expected of the one row of `table` that matches `where`. Each is a list of one, so that c() joins them.
in_table <- function(table, where, fields) list(list(table = table, where = where, fields = fields))
in_statistics <- function(...) list(list(table = "statistics", fields = list(...)))
for_each <- function(items, rows) do.call(c, lapply(unname(items), rows))

answer <- function(name, file, spec, expected) list(name = name, file = file, spec = spec, expected = expected)

# An expected row takes one line, so that a change reads well in a diff.
save_answers <- function(method, answers) {
  json <- function(value) jsonlite::toJSON(value, auto_unbox = TRUE, digits = NA)
  texts <- vapply(answers, function(answer) {
    sprintf('  {\n    "name": %s,\n    "file": %s,\n    "spec": %s,\n    "expected": [\n      %s\n    ]\n  }',
            json(answer$name), json(answer$file), json(c(list(method = method), answer$spec)),
            paste(vapply(answer$expected, json, ""), collapse = ",\n      "))
  }, "")
  writeLines(c("[", paste(texts, collapse = ",\n"), "]"), file.path(FIXTURES, paste0(method, ".json")))
}
