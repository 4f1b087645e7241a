// A quick look at the whole spectrum, to pick the few periods that deserve a test.
#pragma once

#include <vector>

#include "seasons/comb.hpp"

namespace spherecast::seasons {

/// The positions of lines that tower over the background.
Positions towering_lines(const Spectrum& spectrum);

/// Promising periods from 2 to `longest`, and the `hints`, each with the harmonics to test.
std::vector<Season> shortlist(const Scene& scene, double longest, const std::vector<double>& hints);

}  // namespace spherecast::seasons
