#pragma once

#include "model/replanning/old_plan.hpp"

namespace isleplan {

/// Fixes each operation at its old start if its setup began before now, and if that start still holds. The instance
/// must be valid, and its ticks as fine as the plan's.
void keep_begun_setups(Instance& instance, const OldPlan& plan);

}  // namespace isleplan
