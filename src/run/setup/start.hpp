#pragma once

#include <optional>

#include "islands/mpi/ranks.hpp"
#include "islands/state/run_state.hpp"
#include "isleplan/run/solve.hpp"
#include "run/setup/replanning.hpp"
#include "run/setup/resolved_options.hpp"

namespace isleplan {

/// What a run starts from.
struct Start {
    ResolvedOptions resolved;
    Options execution;
    Replanned replanned;
    // On rank 0 alone, and only when resuming:
    std::optional<RunState> state;
    std::optional<Schedule> best;
    std::optional<std::int64_t> other_search_version;  ///< Another search version that has worked on the run.
    bool out_of_time = false;                          ///< The run has met its time limit and been given no more time.
};

/// Collective: rank 0 checks the outputs, reads the files and resolves the options of a new or resumed run, and tells
/// the others.
[[nodiscard]] Start agree_on_start(const Instance& instance, const Options& options, const Ranks& ranks,
                                   const RunObserver& observer, const std::string& instance_path);

}  // namespace isleplan
