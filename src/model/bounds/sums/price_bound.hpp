#pragma once

#include "model/bounds/routes/margins.hpp"
#include "model/score.hpp"

namespace isleplan::bounds {

/// A lower bound on the tardiness or the flow time, from prices on the time of machines and workers. No makespan is
/// below `least_makespan`. It is 0 for a shop that is too large for it.
[[nodiscard]] Time price_bound(const Relaxation& shop, const RouteGraph& graph, const Margins& margins,
                               Objective objective, Time least_makespan);

}  // namespace isleplan::bounds
