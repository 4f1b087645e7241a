// Whether a spectrum holds a further season, and what its period is.
#pragma once

#include <optional>

#include "seasons/comb.hpp"
#include "seasons/shape.hpp"
#include "seasons/shortlist.hpp"

namespace spherecast::detail::seasons {

class Judge {
 public:
  /// Both arguments must outlive this object.
  Judge(const Scene& scene, const Scope& scope) : scene_(&scene), scope_(&scope) {}

  /// The most convincing season, if any is beyond chance.
  [[nodiscard]] std::optional<Season> best_season() const;

  /// The shape of `season`, or of a season within it that must be taken out first.
  [[nodiscard]] Shape innermost_shape(const Season& season) const;

 private:
  [[nodiscard]] bool is_hint(double period) const;
  [[nodiscard]] bool is_simple(double period) const;
  [[nodiscard]] double margin(const Comb& comb) const;
  [[nodiscard]] double settled_period(const Comb& rough) const;

  [[nodiscard]] Season with_kin(const Season& season) const;

  const Scene* scene_;
  const Scope* scope_;
};

}  // namespace spherecast::detail::seasons
