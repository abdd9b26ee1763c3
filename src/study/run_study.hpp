#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "islands/mpi/ranks.hpp"
#include "islands/watch/rank_watch.hpp"
#include "study/survey.hpp"

namespace isleplan {

struct StudyRequest {
    std::filesystem::path file;
    std::filesystem::path folder;
    Shard shard{};
    int ranks_per_run = 1;                  ///< If the ranks do not divide evenly, the last group is smaller.
    std::optional<std::int64_t> threads{};  ///< For each rank. They replace any that the study file gives.
};

struct StudyProgress {
    std::int64_t ended = 0;  ///< This includes the runs done earlier and those that failed.
    std::int64_t failed = 0;
    std::int64_t total = 0;
    std::optional<double> seconds_left;  ///< This is known once a run has ended.
};

/// The hooks by which a program follows or stops a study. Any may be left empty. The functions are called on rank 0
/// alone, and must neither communicate nor throw.
struct StudyObserver {
    std::function<void(const StudyProgress&)> progress{};  ///< Up to about a thousand times a second.
    std::function<void(const std::string&)> warning{};     ///< Damaged files, and the first few warnings of runs.
    const std::atomic<bool>* interrupt = nullptr;          ///< Set it on any rank to save every run and stop.
    RankWatch* watch = nullptr;  ///< If a rank falls silent, this waits until the other groups have saved their runs.
};

struct StudyResult {
    StageCounts counts;  ///< The shard's runs by stage. It is empty if the interrupt came before they were counted.
    bool interrupted = false;           ///< Whether runs are left because of the interrupt.
    std::int64_t attempted = 0;         ///< The runs that this call started or resumed.
    std::vector<std::string> failures;  ///< A line for each failed run, on rank 0.
    std::string race{};                 ///< A line on how far a race has come, on rank 0.
};

/// Does those of the shard's runs that are not done. Each group of ranks takes the next run as soon as it is free, and
/// a run that fails leaves a record and does not stop the others. A race is every shard's to finish, and ends with a
/// round in which a run failed.
///
/// Collective, on the main thread; rank 0 reads the study and its instances. An InputError comes before any run, and on
/// every rank.
[[nodiscard]] StudyResult run_study(const StudyRequest& request, const Ranks& ranks,
                                    const StudyObserver& observer = {});

}  // namespace isleplan
