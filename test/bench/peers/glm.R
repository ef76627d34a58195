# Times a complete-case fit by glm: the median of five, once warm. The first column is the outcome.
table <- read.csv(commandArgs(TRUE)[1], stringsAsFactors = TRUE)
formula <- reformulate(names(table)[-1], names(table)[1])
seconds <- replicate(6, system.time(glm(formula, commandArgs(TRUE)[2], table))[["elapsed"]])
cat(jsonlite::toJSON(list(seconds = median(seconds[-1])), auto_unbox = TRUE), "\n")
