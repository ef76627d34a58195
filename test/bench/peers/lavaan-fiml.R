# Times a linear regression by full-information maximum likelihood, with standard errors. The first column is the outcome.
# Columns are standardised beforehand, which helps lavaan's optimiser.
suppressMessages(library(lavaan))
table <- as.data.frame(scale(read.csv(commandArgs(TRUE)[1])))
model <- paste(names(table)[1], "~", paste(names(table)[-1], collapse = " + "))

analyse <- function() system.time(parameterEstimates(sem(model, table, missing = "ml", fixed.x = FALSE)))[["elapsed"]]

invisible(analyse())
cat(jsonlite::toJSON(list(seconds = median(replicate(3, analyse()))), auto_unbox = TRUE), "\n")
