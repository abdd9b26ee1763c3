#pragma once

#include "islands/mpi/ranks.hpp"
#include "islands/state/run_state.hpp"
#include "isleplan/run/solve.hpp"

namespace isleplan {

/// Collective: rank 0's state counts. `start_value` is that of the schedule to start from, or else above any value.
[[nodiscard]] Settling settling_on(const Ranks& ranks, const Instance& instance, const RunState& state,
                                   Time start_value);

}  // namespace isleplan
