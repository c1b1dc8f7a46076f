# peer.R fread|lavaan FILE: prints -2 ln(lambda) for equal means, variances and covariances against a free model.
arguments <- commandArgs(TRUE)
suppressMessages(library(data.table))
setDTthreads(0)
scores <- fread(arguments[2], data.table = FALSE)

closed_form <- function(x) {
  n <- nrow(x); k <- ncol(x); centre <- colMeans(x)
  free <- crossprod(x) / n - tcrossprod(centre)
  about_one_mean <- free + tcrossprod(centre - mean(centre))
  total <- sum(about_one_mean) / k
  contrast <- (sum(diag(about_one_mean)) - total) / (k - 1)
  n * (log(total) + (k - 1) * log(contrast) - determinant(free)$modulus[[1]])
}

# Scores are divided by 100, because lavaan's optimiser needs variances near 1.
by_lavaan <- function(x) {
  forms <- names(x)
  covariances <- combn(forms, 2, function(pair) paste0(pair[1], " ~~ c*", pair[2]))
  model <- paste(c(paste(forms, "~ m*1"), paste0(forms, " ~~ v*", forms), covariances), collapse = "\n")
  fit <- lavaan::lavaan(model, x / 100, meanstructure = TRUE, se = "none", baseline = FALSE, ceq.simple = TRUE, missing = "ml")
  fit@test[[1]]$stat
}

cat(sprintf("%.8f", if (arguments[1] == "fread") closed_form(as.matrix(scores)) else by_lavaan(scores)))
