#pragma once

#include <optional>

#include "islands/mpi/ranks.hpp"
#include "islands/observer.hpp"
#include "islands/settings.hpp"
#include "islands/state/run_state.hpp"
#include "search/search.hpp"

namespace isleplan {

/// Evolves the islands until the budget is spent: from their founders, or from the state that rank 0 passes as
/// `resume`, which any number of ranks may have left. Ranks beyond the number of islands idle.
///
/// It checks neither: with a state that does not fit the settings, an island may wait for ever for its migrants.
///
/// Collective, on the main thread. Rank 0 gets the whole state, and the others its fields from `stop` to `best`.
/// A failure on any rank is thrown on all, as by Ranks::agree.
[[nodiscard]] RunState evolve(const Ranks& ranks, Search& search, const EvolutionSettings& settings,
                              const Observer& observer = {}, std::optional<RunState> resume = std::nullopt);

}  // namespace isleplan
