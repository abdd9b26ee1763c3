#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/replanning/actuals.hpp"
#include "model/replanning/old_plan.hpp"

namespace isleplan {

/// An instance at a later moment.
struct Advanced {
    Instance instance;
    std::vector<std::string> warnings{};
};

/// Moves the instance on to `now`, which is not before its own. The facts that it has stay, and more come from
/// `actuals`, which have passed `check_actuals`, or else from the old plan, which may be empty. Doing this again
/// changes nothing. Throws an InputError that names `source` if those facts do not fit the instance.
[[nodiscard]] Advanced advanced_to(Instance instance, Decimal now, const OldPlan& plan,
                                   const std::optional<std::vector<Actual>>& actuals, const std::string& source);

}  // namespace isleplan
