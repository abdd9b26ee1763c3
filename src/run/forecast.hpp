#pragma once

#include "islands/evolve.hpp"
#include "isleplan/run/solve.hpp"

namespace isleplan {

/// The rate and the time left, from the pace between `first`, where this leg of the run began, and `now`.
[[nodiscard]] RunProgress forecast(const Progress& first, const Progress& now, const Budget& budget, Time lower_bound);

}  // namespace isleplan
