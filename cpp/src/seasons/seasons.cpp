#include "spherecast/seasons.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "seasons/comb.hpp"
#include "seasons/remainder.hpp"
#include "seasons/shortlist.hpp"

namespace spherecast {
namespace seasons {
namespace {

constexpr Index kFewestRows = 8;
constexpr int kMostRounds = 6;
constexpr double kFewestCycles = 2;
constexpr double kFewestHintedCycles = 1.75;

// The chance of a false season that each kind of period may spend.
constexpr double kHintRisk = 0.01;
constexpr double kWholeRisk = 0.01;
constexpr double kFreeRisk = 0.01;

// Chi-squared beyond which the data reject a hint, or a whole number, for the best fraction.
constexpr double kHintMisfit = 25;
constexpr double kWholeMisfit = 15;

// The least power of a further season, as a share of the strongest.
constexpr double kFaintest = 0.003;

// Picks the most convincing season of one spectrum.
class Judge {
 public:
  Judge(const Scene& scene, double longest, const std::vector<double>& hints)
      : scene_(scene), longest_(longest), hints_(hints) {}

  [[nodiscard]] std::optional<Comb> best_season() const {
    std::optional<Comb> best;
    double best_margin = -3;  // A near miss may pass once its period is settled.
    for (const Season& candidate : shortlist(scene_, longest_, hints_)) {
      Comb comb(scene_, candidate.period, candidate.harmonics);
      const double value = margin(comb);
      if (value <= best_margin) continue;
      best_margin = value;
      best = std::move(comb);
    }
    if (!best) return std::nullopt;
    const Comb comb = settled(shortened(*best));
    if (std::max(best_margin, margin(comb)) <= 0 || !is_allowed(comb.period())) return std::nullopt;
    return comb;
  }

  [[nodiscard]] bool is_hint(double period) const {
    return std::find(hints_.begin(), hints_.end(), period) != hints_.end();
  }

 private:
  [[nodiscard]] bool is_allowed(double period) const {
    return period <= longest_ || is_hint(period);
  }

  // How far the surprise exceeds what the search for such a period could turn up by chance.
  [[nodiscard]] double margin(const Comb& comb) const {
    const double period = comb.period();
    if (is_hint(period))
      return comb.surprise() + std::log(kHintRisk / static_cast<double>(hints_.size()));
    double risk = kFreeRisk / scene_.spectrum.nyquist();
    if (period == std::round(period))
      risk += kWholeRisk / (period * std::log(std::max(longest_, 3.0)));
    if (scene_.findings.strongest() > 0) risk /= 10;
    return comb.surprise() + std::log(risk);
  }

  [[nodiscard]] Comb shortened(const Comb& comb) const {
    const Index divisor = comb.divisor(is_hint(comb.period()));
    if (divisor == 1) return comb;
    return {scene_, comb.period() / static_cast<double>(divisor), comb.harmonics() / divisor};
  }

  // The simplest period that fits about as well as the best.
  [[nodiscard]] Comb settled(const Comb& rough) const {
    const Comb best(scene_, rough.best_period(), rough.harmonics());
    const Spectrum& spectrum = scene_.spectrum;
    const auto fits = [&](double period, double limit) {
      const double gap = spectrum.position_of(period) - spectrum.position_of(best.period());
      return std::abs(gap) < 1.5 && best.misfit(period) < limit;
    };
    const auto at = [&](double period) {
      return period == rough.period() ? rough : Comb(scene_, period, rough.harmonics());
    };
    for (const double hint : hints_) {
      if (fits(hint, kHintMisfit)) return at(hint);
    }
    const double whole = std::min(std::round(best.period()), std::floor(longest_));
    return fits(whole, kWholeMisfit) ? at(whole) : best;
  }

  const Scene& scene_;
  double longest_;
  const std::vector<double>& hints_;
};

}  // namespace
}  // namespace seasons

std::vector<Season> find_seasons(const MatrixRef& series, const SeasonSearch& search,
                                 const Execution& execution) {
  using namespace seasons;
  Remainder remainder(series);
  if (remainder.observed_rows() < kFewestRows) return {};
  const auto rows = static_cast<double>(series.rows());
  const double limit = search.max_period > 0 ? static_cast<double>(search.max_period) : rows;
  const double longest = std::min(limit, rows / kFewestCycles);
  if (longest < 2) return {};
  std::vector<double> hints;
  std::copy_if(search.hints.begin(), search.hints.end(), std::back_inserter(hints),
               [&](double hint) {
                 return hint >= 2 && hint < limit + 1 && hint * kFewestHintedCycles <= rows;
               });

  Findings findings(remainder.rows());
  Spectrum spectrum;
  for (int round = 0; round < kMostRounds; ++round) {
    spectrum.transform(remainder.values(), execution);
    Scene scene{spectrum, findings, towering_lines(spectrum)};
    const Judge judge(scene, longest, hints);
    std::optional<Comb> comb = judge.best_season();
    if (!comb && spectrum.whiten()) {
      scene.rivals = towering_lines(spectrum);
      comb = judge.best_season();
      if (comb) spectrum.transform(remainder.values(), execution);
    }
    if (!comb) break;
    const Shape shape = shape_of(scene, comb->period(), comb->harmonics(), execution);
    if (shape.strength < kFaintest * findings.strongest()) break;
    findings.add({comb->period(), shape.harmonics}, shape.strength, shape.lines);
    remainder.remove_lines(shape.lines, execution);
  }
  return findings.seasons();
}

Season shape_season(const MatrixRef& series, double period, const Execution& execution) {
  using namespace seasons;
  const Remainder remainder(series);
  if (remainder.observed_rows() < kFewestRows || period > static_cast<double>(remainder.rows()))
    return {period, 1};
  Spectrum spectrum;
  spectrum.transform(remainder.values(), execution);
  const Findings none(remainder.rows());
  return {period,
          shape_of({spectrum, none, towering_lines(spectrum)}, period, 1, execution).harmonics};
}

}  // namespace spherecast
