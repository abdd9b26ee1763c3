#pragma once

#include "model/score.hpp"

namespace isleplan {

/// A makespan that no schedule of `instance` beats: the best of the part, machine and load bounds.
[[nodiscard]] Time makespan_lower_bound(const Instance& instance);

/// A value of `objective` and a makespan, neither of which any schedule beats. A schedule that has both is optimal.
[[nodiscard]] Score score_lower_bound(const Instance& instance, Objective objective);

}  // namespace isleplan
