# Times smcfcs with m = 20 and its other defaults, a logistic fit to each imputation, and Rubin's rules.
# The first column is the outcome; the others are continuous.
suppressMessages({ library(smcfcs); library(mice) })
table <- read.csv(commandArgs(TRUE)[1])
formula <- paste(names(table)[1], "~", paste(names(table)[-1], collapse = " + "))

analyse <- function(rows, m) {
  method <- ifelse(colSums(is.na(rows)) > 0, "norm", "")
  capture.output(imputed <- suppressWarnings(smcfcs(rows, "logistic", formula, method, m = m)))
  summary(pool(lapply(imputed$impDatasets, function(one) glm(as.formula(formula), binomial, one))))
}

set.seed(1)
invisible(analyse(table[1:200, ], 2))
seconds <- system.time(pooled <- analyse(table, 20))
cat(jsonlite::toJSON(list(seconds = seconds[["elapsed"]], estimates = pooled$estimate), auto_unbox = TRUE), "\n")
