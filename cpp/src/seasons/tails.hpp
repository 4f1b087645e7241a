// Tail probabilities, as surprises: -log p, which stays finite where p would underflow.
#pragma once

namespace spherecast::detail::seasons {

/// The second and third cumulants of a positive variable with mean 1.
struct Cumulants {
  double second = 0;
  double third = 0;
};

/// The surprise that such a variable is `ratio` times an independent estimate of its mean, whose
/// relative variance is `uncertainty`. For chi-squared variables this is the F test.
double ratio_surprise(double ratio, const Cumulants& cumulants, double uncertainty);

/// The surprise that `count` independent surprises add up to `sum` (Fisher's method). A count that
/// is not whole is interpolated.
double joint_surprise(double sum, double count);

}  // namespace spherecast::detail::seasons
