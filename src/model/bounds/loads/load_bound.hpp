#pragma once

#include "model/bounds/routes/margins.hpp"

namespace isleplan::bounds {

/// A lower bound on the makespan from the work, setups, heads and tails that machines and workers must share. No
/// makespan is below `known`, and neither is the result.
[[nodiscard]] Time load_bound(const Relaxation& shop, const Margins& margins, Time known);

}  // namespace isleplan::bounds
