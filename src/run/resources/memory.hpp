#pragma once

#include "run/setup/resolved_options.hpp"

namespace isleplan {

/// Estimates the memory that one island's individuals take.
[[nodiscard]] double population_bytes(const Instance& instance, const ResolvedOptions& resolved);

/// Estimates the memory that `rank` needs for a run on `ranks`.
[[nodiscard]] double bytes_needed(const Instance& instance, const ResolvedOptions& resolved, int rank, int ranks);

/// Throws an InputError if the populations that `rank` must hold take more than `bytes_left`.
void check_memory(const Instance& instance, const ResolvedOptions& resolved, int rank, int ranks, double bytes_left);

}  // namespace isleplan
