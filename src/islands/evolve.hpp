#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>

#include "islands/mpi/ranks.hpp"
#include "islands/settings.hpp"
#include "islands/state/run_state.hpp"
#include "search/search.hpp"

namespace isleplan {

/// What all islands had reached in the last control round agreed.
struct Progress {
    std::int64_t generation = 0;
    std::int64_t evaluations = 0;
    Time best = 0;
    std::int64_t improved_at = 0;  ///< The generation that found the best.
    double seconds = 0;
};

/// A run's ties to the program around it; any may be left empty. The functions are called on rank 0 alone, on its
/// main thread, and must not communicate. If one throws, the run fails on every rank.
struct Observer {
    std::function<void(const Progress&)> progress;    ///< At most ten times a second.
    std::function<void(const RunState&)> checkpoint;  ///< The periodic ones; `evolve` returns the final state.
    const std::atomic<bool>* interrupt = nullptr;     ///< Set it on any rank to end the run with Stop::signal.

    /// This is called about every millisecond, also inside a generation. Unlike the others it may use other
    /// communicators without blocking, and must not throw.
    std::function<void()> poll;
};

/// Evolves the islands until the budget is spent: from their founders, or from the state that rank 0 passes as
/// `resume`, which any number of ranks may have left. Ranks beyond the number of islands idle.
///
/// It trusts both: with a state that does not fit the settings, an island may wait for ever for its migrants.
///
/// Collective, on the main thread. Rank 0 gets the whole state, and the others its fields from `stop` to `best`.
/// A failure on any rank is thrown on all, as by Ranks::agree.
[[nodiscard]] RunState evolve(const Ranks& ranks, Search& search, const EvolutionSettings& settings,
                              const Observer& observer = {}, std::optional<RunState> resume = std::nullopt);

}  // namespace isleplan
