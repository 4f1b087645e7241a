#include "design/comparisons.hpp"

#include <algorithm>
#include <map>

#include "support/numbers.hpp"

namespace spherecast::detail {

std::vector<Effect> comparisons(const Matrix& predictors, const std::vector<Predictor>& columns) {
  std::vector<Effect> effects;
  for (Index column = 0; column < length_of(columns); ++column) {
    const auto add = [&](double from, double to) {
      if (from == to) return;
      effects.push_back(
          {Effect::Source::kPredictor, columns[column].name, column, from, to, {}, {}, {}});
    };
    std::vector<double> values(predictors.col(column).begin(), predictors.col(column).end());
    std::sort(values.begin(), values.end());
    if (columns[column].type == Predictor::Type::kNumber) {
      const std::size_t quarter = (values.size() - 1) / 4;
      const bool is_flag = values.front() == 0 && values.back() == 1;
      const bool spread = values[quarter] < values[values.size() - 1 - quarter];
      const std::size_t skipped = spread && !is_flag ? quarter : 0;
      add(values[skipped], values[values.size() - 1 - skipped]);
      continue;
    }
    std::map<double, Index> counts;
    for (const double code : values) ++counts[code];
    const auto rarer = [](const auto& a, const auto& b) { return a.second < b.second; };
    const double commonest = std::max_element(counts.begin(), counts.end(), rarer)->first;
    for (const auto& entry : counts) add(commonest, entry.first);
  }
  return effects;
}

}  // namespace spherecast::detail
