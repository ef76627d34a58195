# Times one call of mice with its default methods. Arguments: the table, m, the iterations, then the categorical columns.
suppressMessages(library(mice))
given <- commandArgs(TRUE)
table <- read.csv(given[1])
for (name in given[-(1:3)]) table[[name]] <- factor(table[[name]])

set.seed(1)
invisible(mice(nhanes2, m = 1, maxit = 2, printFlag = FALSE))
time <- system.time(mice(table, m = as.integer(given[2]), maxit = as.integer(given[3]), printFlag = FALSE))
cat(jsonlite::toJSON(list(seconds = time[["elapsed"]]), auto_unbox = TRUE), "\n")
