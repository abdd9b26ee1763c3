#pragma once

#include <string>

#include "model/replanning/old_plan.hpp"

namespace isleplan {

/// How the shop differs from the one that the plan was made for, as far as the plan shows. It is empty if not at all.
[[nodiscard]] std::string shop_differences(const Instance& instance, const OldPlan& plan);

[[nodiscard]] PlanChanges plan_changes(const Instance& instance, const OldPlan& plan, const Schedule& schedule);

}  // namespace isleplan
