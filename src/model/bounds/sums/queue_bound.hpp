#pragma once

#include "isleplan/model/objective.hpp"
#include "model/bounds/routes/margins.hpp"

namespace isleplan::bounds {

/// A lower bound on the tardiness or the flow time, from what each part needs alone and from the work that the parts
/// must queue for.
[[nodiscard]] Time queue_bound(const Relaxation& shop, const Margins& margins, Objective objective);

}  // namespace isleplan::bounds
