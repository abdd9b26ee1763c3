#pragma once

#include <string>
#include <unordered_set>
#include <vector>

#include "formats/routing/route.hpp"
#include "formats/routing/steps.hpp"

namespace isleplan::tables {

/// Fills in the `after` and `needs` of a route's steps, whose rows are `rows`. A predecessor is an operation's name or
/// its sequence; one of `parts` there is a component. A cell that is one whole name is not split.
void name_predecessors(Route& route, const std::vector<StepRows>& rows, const Sheet& sheet,
                       const std::unordered_set<std::string>& parts);

}  // namespace isleplan::tables
