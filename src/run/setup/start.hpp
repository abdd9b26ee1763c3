#pragma once

#include <optional>

#include "islands/mpi/ranks.hpp"
#include "islands/state/run_state.hpp"
#include "isleplan/run/solve.hpp"
#include "run/setup/resolved_options.hpp"

namespace isleplan {

/// What a run starts from.
struct Start {
    ResolvedOptions resolved;
    Options execution;
    // On rank 0 alone, and only when resuming:
    std::optional<RunState> state;
    std::optional<std::int64_t> other_search_version;  ///< One that has worked on the run before.
    bool out_of_time = false;                          ///< It has met its time limit, and has been given no more.
};

/// Rank 0 checks the outputs, reads the files and settles the resolved, new or resumed; the others are told.
/// Collective.
[[nodiscard]] Start agree_on_start(const Instance& instance, const Options& options, const Ranks& ranks,
                                   const RunObserver& observer, const std::string& instance_path);

}  // namespace isleplan
