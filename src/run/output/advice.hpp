#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "islands/state/run_state.hpp"

/// Warnings that a run wastes its machine.
namespace isleplan {

/// Warns of ranks without an island and of threads without a task.
[[nodiscard]] std::vector<std::string> idleness_warnings(int islands, int ranks, int threads, int tasks_per_island,
                                                         bool takes_islands_in_turn);

/// Warns if the ranks that have an island spent longer waiting for each other than searching.
[[nodiscard]] std::optional<std::string> waiting_warning(std::span<const RankTime> times, int islands);

}  // namespace isleplan
