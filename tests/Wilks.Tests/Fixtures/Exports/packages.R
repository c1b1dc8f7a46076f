# Writes the pupils of scripts/data/baumann.csv as SPSS, Stata and SAS would hold them. Run it in this folder.
library(haven)
all <- read.csv("../../../../scripts/data/baumann.csv")
n <- nrow(all)
method <- match(all$group, c("Basal", "DRTA", "Strat"))
names <- c("Basal" = 1, "Lesen & Denken, größer" = 2, "Стратегия" = 3)
first <- replace(all$pretest.1, c(3, 30), NA)
second <- replace(all$pretest.2, c(5, 40), NA)
third <- replace(all$post.test.1 + 0.25, 50, NA)

plain <- data.frame(
  method = names(names)[method], reading_before_the_course = first, second = second, third = third)
write.csv(plain, "packages.twin.csv", row.names = FALSE, na = "", fileEncoding = "UTF-8")

pupils <- function(method, first, second, third) {
  tibble::tibble(
    pupil_id = 1000 + 7 * seq_len(n), method = method, remark = strrep("é and more ", seq_len(n) %% 5 * 12),
    tested = as.Date("2024-01-01") + seq_len(n), reading_before_the_course = first, second = second,
    took = hms::hms(minutes = 20 + seq_len(n)), third = third)
}
scale <- c("none" = 0, "some" = 5)

spss <- pupils(
  labelled(method, names),
  labelled_spss(replace(first, c(3, 30), c(-9, 99)), na_values = c(-9, 99)),
  labelled_spss(replace(second, c(5, 40), c(901, -1)), scale, na_range = c(900, 999), na_values = -1),
  third)
write_sav(spss, "packages-plain.sav", compress = "none")
write_sav(spss, "packages.sav", compress = "byte")
write_sav(spss, "packages.zsav", compress = "zsav")

stata <- pupils(
  labelled(method, names), replace(as.numeric(first), c(3, 30), tagged_na("a", "z")), labelled(second, scale), third)
stata$took <- as.POSIXct(as.numeric(stata$took), origin = "1960-01-01", tz = "UTC")
for (version in c(10, 13, 14, 15)) {
  data <- if (version < 13) transform(stata, remark = substr(remark, 1, 50)) else stata
  write_dta(data, sprintf("packages-%d.dta", version), version = version, strl_threshold = if (version < 13) 2045 else 100)
}

write_sas(pupils(plain$method, replace(as.numeric(first), c(3, 30), tagged_na("A", "Z")), second, third), "packages.sas7bdat")
