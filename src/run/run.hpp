#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "islands/mpi/ranks.hpp"
#include "islands/watch/rank_watch.hpp"
#include "isleplan/run/solve.hpp"
#include "model/bounds/known_bounds.hpp"

// The entry points for the program and for studies. They have merged any config file into their options already.
namespace isleplan {

/// What the program and studies give a run besides a RunObserver.
struct RunContext {
    std::string instance_path{};  ///< For the run file's provenance.
    /// The moment from which `time-limit` counts, if that is before the call.
    std::optional<std::chrono::steady_clock::time_point> started{};
    /// Called on rank 0 about every millisecond of the search. It may use communicators besides the run's, and must
    /// not throw.
    std::function<void()> poll{};
    /// If rank 0 gives this, it receives the ended run as the bytes of a run file that can be reported but not resumed.
    std::string* record = nullptr;
    /// The watch over these ranks. Without one, the run has its own if the options give `rank-timeout`.
    RankWatch* watch = nullptr;
    /// Called on every rank when the search is about to begin. Until then a stop would find nothing to save.
    std::function<void()> on_search{};
    /// Whether the search's threads wait by `keep_team`, whatever OpenMP was told when it loaded.
    bool keeps_team = false;
    /// Runs that share this find the lower bound of an instance once.
    KnownBounds* bounds = nullptr;
};

/// Collective: what a watch over the run should go by, from rank 0's options.
[[nodiscard]] WatchSettings watch_settings(const Options& options, const Ranks& ranks);

/// Does what `load_instance` does, with all the options of reading. Those of rank 0 count.
[[nodiscard]] Instance load_instance_on(const std::filesystem::path& path, const Options& options, const Ranks& ranks,
                                        const RunObserver& observer, bool tells_of_columns = false);

/// Does what `solve` does, on ranks that are already Isleplan's own.
[[nodiscard]] RunResult solve_on(const Instance& instance, const Options& options, const Ranks& ranks,
                                 const RunObserver& observer, const RunContext& context);

/// The instance that the schedule of a RunResult or a RunBest belongs to.
[[nodiscard]] const Instance& as_solved(const Instance& given, const auto& result) {
    return result.replanned ? *result.replanned : given;
}

/// Throws the InputError that `solve_on` would, unless it is for lack of memory. It is collective and changes no file.
void check_inputs(const Instance& instance, const Options& options, const Ranks& ranks, const RunObserver& observer,
                  const RunContext& context);

}  // namespace isleplan
