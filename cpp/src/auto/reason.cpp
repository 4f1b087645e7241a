#include "auto/reason.hpp"

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

std::string seasons_in_words(const std::vector<Season>& seasons, bool found) {
  if (seasons.empty()) {
    return found ? "No season stands out from the noise." : "No season, as asked.";
  }
  const bool several = seasons.size() > 1;
  std::string periods;
  for (const Season& season : seasons) {
    if (!periods.empty()) periods += &season == &seasons.back() ? " and " : ", ";
    periods += text(std::round(100 * season.period) / 100);
  }
  return text(found ? "The data show " : "As asked, it uses ", several ? "seasons" : "a season",
              " of ", periods, " rows.");
}

std::string leader_in_words(const AutoPlan& plan, const Matrix& shares, Index lead) {
  Index leader = 0;
  const double share = shares.col(lead).maxCoeff(&leader);
  return text('"', plan.members[leader].name, "\" (", rounded(100 * share), "%)");
}

}  // namespace

std::string name_of(const Candidate& candidate, bool seasonal) {
  return text(candidate.trend, seasonal ? text(", ", candidate.season) : "",
              candidate.member.faint > 0 ? ", faint season" : "");
}

std::string reason_for(const AutoPlan& plan, const AutoOptions& options, Index tried, Index rows,
                       const Matrix& shares) {
  return text(seasons_in_words(plan.seasons, std::holds_alternative<Select>(options.period)), " ",
              tried, " models each forecast the last ", rows,
              " rows from the rows before them. The smaller a model's errors, recent ones above "
              "all, the more weight it has. The next step rests most on ",
              leader_in_words(plan, shares, 0), ", and the distant future on ",
              leader_in_words(plan, shares, shares.cols() - 1), ".");
}

std::string blend_in_words(double growth, double log_ratios) {
  const auto part = [](double weight, const char* name) {
    if (weight == 0) return std::string();
    return text(" Beside them, ", name, " has ", rounded(100 * weight), "% of the whole.");
  };
  return part(growth, "logistic growth") + part(log_ratios, "a like combination on log-ratios");
}

}  // namespace spherecast::detail
