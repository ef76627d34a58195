# Times mice with m = 20 and its other defaults, a logistic fit to each imputation, and Rubin's rules.
# The first column is the outcome.
suppressMessages(library(mice))
table <- read.csv(commandArgs(TRUE)[1], stringsAsFactors = TRUE)
formula <- reformulate(names(table)[-1], names(table)[1])

analyse <- function(rows, m) {
  imputed <- mice(rows, m = m, printFlag = FALSE)
  summary(pool(lapply(complete(imputed, "all"), function(one) glm(formula, binomial, one))))
}

set.seed(1)
invisible(analyse(table[1:500, ], 2))
cat(jsonlite::toJSON(list(seconds = system.time(analyse(table, 20))[["elapsed"]]), auto_unbox = TRUE), "\n")
