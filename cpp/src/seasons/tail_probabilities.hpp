// Tail probabilities, as -log p, which stays finite where p would underflow.
#pragma once

namespace spherecast::detail::seasons {

/// The second and third cumulants of a positive variable with mean 1.
struct Cumulants {
  double second = 0;
  double third = 0;
};

/// -log of the chance that such a variable is `ratio` times an independent estimate of its mean,
/// whose relative variance is `uncertainty`. For chi-squared variables this is the F test.
double ratio_neg_log_p(double ratio, const Cumulants& cumulants, double uncertainty);

/// -log of the chance that `count` independent values of -log p add up to `sum` (Fisher's method).
/// A count that is not whole is interpolated.
double fisher_neg_log_p(double sum, double count);

}  // namespace spherecast::detail::seasons
