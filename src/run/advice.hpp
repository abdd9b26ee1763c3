#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "islands/state.hpp"
#include "run/plan.hpp"

/// How a run fits the machine and the time that it was given.
namespace isleplan {

/// Throws an InputError if the populations that `rank` must hold take more than `bytes_left`.
void check_memory(const Instance& instance, const Plan& plan, int rank, int ranks, double bytes_left);

/// What the plan's time limit leaves after `start_up` seconds and with the last save in mind. The first tenth of a
/// second is free, so that a very short limit still buys a search.
[[nodiscard]] double seconds_for_search(const Instance& instance, const Plan& plan, double start_up);

/// About ranks without an island and threads without a task.
[[nodiscard]] std::vector<std::string> idleness_warnings(int islands, int ranks, int threads, int tasks_per_island);

/// If the ranks that have an island spent longer waiting for each other than searching.
[[nodiscard]] std::optional<std::string> waiting_warning(std::span<const RankTime> times, int islands);

}  // namespace isleplan
