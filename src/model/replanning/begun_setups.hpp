#pragma once

#include "model/replanning/old_plan.hpp"

namespace isleplan {

/// The old places of the operations whose setups began before now. The instance must be valid, and its ticks as fine
/// as the plan's.
[[nodiscard]] std::vector<Fixed> begun_setups(const Instance& instance, const OldPlan& plan);

/// Adds those of the `wanted` fixed starts with which the instance stays valid.
void fix_those_that_hold(Instance& instance, std::span<const Fixed> wanted);

}  // namespace isleplan
