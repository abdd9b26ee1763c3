#pragma once

#include "run/setup/resolved_options.hpp"

namespace isleplan {

/// Estimates the memory that one island's individuals take.
[[nodiscard]] double population_bytes(const Instance& instance, const ResolvedOptions& resolved);

/// How a run is spread out.
struct RunLayout {
    int ranks = 1;
    int threads = 1;  ///< Of each rank.
};

/// Estimates the memory that `rank` needs, beyond the instance that it already holds.
[[nodiscard]] double bytes_needed(const Instance& instance, const ResolvedOptions& resolved, int rank,
                                  RunLayout layout);

/// Throws an InputError if `rank` needs more than `bytes_left`.
void check_memory(const Instance& instance, const ResolvedOptions& resolved, int rank, RunLayout layout,
                  double bytes_left);

}  // namespace isleplan
