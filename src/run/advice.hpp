#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "isleplan/islands/state.hpp"
#include "isleplan/run/plan.hpp"

/// Whether a run suits the machine that it was given.
namespace isleplan {

/// Throws an InputError if the populations that `rank` must hold take more than `bytes_left`.
void check_memory(const Instance& instance, const Plan& plan, int rank, int ranks, double bytes_left);

/// About ranks without an island and threads without a task.
[[nodiscard]] std::vector<std::string> idleness_warnings(int islands, int ranks, int threads, int tasks_per_island);

/// If the ranks that have an island spent longer waiting for each other than searching.
[[nodiscard]] std::optional<std::string> waiting_warning(std::span<const RankTime> times, int islands);

}  // namespace isleplan
