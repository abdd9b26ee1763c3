#pragma once

#include <vector>

#include "search/memetic/founders/balance.hpp"

namespace isleplan::memetic {

/// Like `balanced_machines`, but the loads are level up to each due date and not only in the end, so that no machine
/// gets more than its share of the urgent parts. The greater the `tolerance`, in mean durations, the more a quick
/// machine may be ahead.
[[nodiscard]] std::vector<MachineId> machines_level_by_due(const Problem& problem, const Skipped& skipped, Grain grain,
                                                           double tolerance);

}  // namespace isleplan::memetic
