#pragma once

#include <optional>
#include <string>
#include <vector>

#include "islands/mpi/ranks.hpp"

namespace isleplan {

/// How the ranks of a job use their machines.
struct Placement {
    int threads = 1;                    ///< This rank's threads.
    std::vector<std::string> hosts;     ///< Rank 0 gets each host once, in the order of the ranks.
    std::vector<std::string> warnings;  ///< Rank 0 gets warnings of threads that have no core.
    /// Rank 0 is told if OpenMP pins several ranks to one core, which is so whatever the threads.
    std::optional<std::string> pinning_warning;
};

/// Gives each rank `threads`; or else what OMP_NUM_THREADS or Slurm asks for; or else its share of the cores that it
/// may run on. Only the first `working_ranks` take a share. Collective.
[[nodiscard]] Placement place_threads(const Ranks& ranks, std::optional<int> threads, int working_ranks);

}  // namespace isleplan
