#pragma once

#include "model/score.hpp"

namespace isleplan {

/// A value of `objective` and a makespan, neither of which any schedule beats. A schedule that has both is optimal.
/// The makespan is the best of the part, machine and load bounds.
[[nodiscard]] Score score_lower_bound(const Instance& instance, Objective objective);

}  // namespace isleplan
