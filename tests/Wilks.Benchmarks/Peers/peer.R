# peer.R fread|lavaan FILE: prints -2 ln(lambda) for equal means, variances and covariances against a free model.
# peer.R labelled|long FILE: the same, past an identifier and a site, or from one score in each row.
# peer.R ladder FILE: fits the four models of the ladder, and prints -2 ln(lambda) for its first step.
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

# The last model's own test fits the fourth, free one.
ladder <- function(x) {
  forms <- names(x)
  fit <- function(loading, error, last = FALSE) {
    model <- paste(c(paste("f =~", paste0(loading, forms, collapse = " + ")), paste0(forms, " ~~ ", error, forms)), collapse = "\n")
    lavaan::cfa(model, x / 100, std.lv = TRUE, meanstructure = TRUE, se = "none", baseline = FALSE, ceq.simple = TRUE, missing = "ml",
                h1 = last, test = if (last) "standard" else "none")@loglik$loglik
  }
  fits <- c(fit("l*", "e*"), fit("l*", ""), fit("", "", TRUE))
  2 * (fits[2] - fits[1])
}

cat(sprintf("%.8f", switch(arguments[1], fread = closed_form(as.matrix(scores)), labelled = closed_form(as.matrix(scores[-(1:2)])),
                          long = closed_form(as.matrix(dcast(setDT(scores), id ~ form, value.var = "score")[, -1])),
                          lavaan = by_lavaan(scores), ladder = ladder(scores))))
