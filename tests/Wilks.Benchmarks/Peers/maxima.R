# maxima.R LIST: for each file named in LIST, prints ln L of the congeneric, AR(1) and heterogeneous AR(1) models, or NaN.
suppressMessages({ library(lavaan); library(nlme) })

congeneric <- function(x) {
  sds <- apply(x, 2, sd, na.rm = TRUE)
  fit <- cfa(paste("f =~", paste(names(x), collapse = " + ")), as.data.frame(scale(x, FALSE, sds)), std.lv = TRUE, meanstructure = TRUE,
             missing = if (anyNA(x)) "ml" else "listwise", se = "none", test = "none", baseline = FALSE, h1 = FALSE,
             control = list(iter.max = 500), optim.attempts = 1)
  if (fit@optim$converged) fit@loglik$loglik - sum(colSums(!is.na(x)) * log(sds)) else NaN
}

autoregressive <- function(x, weights) {
  long <- na.omit(data.frame(id = c(t(row(x))), time = c(t(col(x))), y = c(t(x))))
  gls(y ~ factor(time), long, corAR1(form = ~ time | id), weights, method = "ML", control = glsControl(apVar = FALSE))$logLik
}

attempt <- function(fit) tryCatch(suppressWarnings(fit), error = function(e) NaN)
for (file in readLines(commandArgs(TRUE)[1])) {
  x <- read.csv(file)
  cat(sprintf("%.8f", c(attempt(congeneric(x)), attempt(autoregressive(x, NULL)), attempt(autoregressive(x, varIdent(form = ~ 1 | time))))), "\n")
}
