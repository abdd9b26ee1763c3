#pragma once

#include "model/replanning/old_plan.hpp"

namespace isleplan {

/// A valid schedule that keeps the branches, machines, workers and sequences of the old plan wherever the instance
/// lets it, with no slack. What has no place gets the one where it ends first, and new parts go by their due dates.
[[nodiscard]] Schedule mended_schedule(const Instance& instance, const OldPlan& plan);

}  // namespace isleplan
