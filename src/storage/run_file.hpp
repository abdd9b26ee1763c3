#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>

#include "islands/state/run_state.hpp"
#include "isleplan/model/schedule.hpp"
#include "search/settings.hpp"

// The run file of docs/run-file.md. Call these functions from one thread at a time.
namespace isleplan {

/// The newest format. A run is written in the oldest one that can hold it, so that older releases still read it.
inline constexpr int run_format_version = 3;

using StoredValue = std::variant<std::int64_t, double, std::string>;

/// Who wrote a run file, and where.
struct Provenance {
    std::string version;
    std::string commit;
    std::string vector_target;
    std::string hosts;  ///< With commas between.
    std::string slurm_job;
    std::string instance_path;
    std::int64_t ranks = 1;
    std::int64_t threads = 1;

    bool operator==(const Provenance&) const = default;
};

/// What a run file says that stays the same from one checkpoint to the next.
struct RunDescription {
    std::string instance_json;
    std::map<std::string, StoredValue> options;  ///< The search and budget options, by their command-line names.
    std::map<std::string, std::string> files;    ///< By option, the text of the file that it names.
    Objective objective = Objective::makespan;
    Score lower_bound;
    std::int64_t search_version = 0;
    /// It differs from `search_version` if, and only if, more than one version has worked on the run.
    std::int64_t first_search_version = 0;
    Provenance provenance;

    bool operator==(const RunDescription&) const = default;
};

/// A version of the run's algorithm that has worked on the run, and the different one that this program has.
struct VersionMismatch {
    std::int64_t stored = 0;
    std::int64_t own = 0;
};

[[nodiscard]] std::optional<VersionMismatch> version_mismatch(const RunDescription& description);

/// How the best schedule differs from the plan that the run started from.
struct StoredChanges {
    std::string json{};  ///< It is empty if there was no such plan.
    Time cost = 0;       ///< What they add to its score in the search.
};

/// Replaces `path` in one step, or leaves it as it was and throws std::runtime_error. `best` is the schedule of
/// `state.best`, or a better one that the run started from.
void write_run_file(const std::filesystem::path& path, const RunDescription& description, const Instance& instance,
                    const RunState& state, const Schedule& best, const StoredChanges& changes = {});

/// What `write_run_file` would write.
[[nodiscard]] std::string run_file_bytes(const RunDescription& description, const Instance& instance,
                                         const RunState& state, const Schedule& best,
                                         const StoredChanges& changes = {});

struct RunFile {
    RunDescription description;
    Instance instance;
    RunState state;
    Schedule best;
};

/// Throws an InputError that names the file and the cause if it is missing, truncated, corrupted, foreign or newer, or
/// if its state does not fit its instance.
[[nodiscard]] RunFile read_run_file(const std::filesystem::path& path);

/// The same without the state, so it also reads the record of a run that cannot be resumed.
[[nodiscard]] RunFile read_run_result(const std::filesystem::path& path);

/// Throws an InputError that names `path` unless the state read from there is one that these settings can go on from.
void check_resumable(const std::filesystem::path& path, const RunState& state, const Instance& instance,
                     const SearchSettings& search, const EvolutionSettings& evolution);

/// What is at a path where a run file may be.
struct RunInspection {
    /// Truncated, corrupted and foreign files are all `damaged`.
    enum class Condition { absent, unreadable, damaged, newer, whole };

    Condition condition = Condition::absent;
    std::string fault;  ///< Unless it is whole, what read_run_file would say.
    // The other members are set only if the file is whole.
    std::optional<VersionMismatch> version_mismatch{};
    Stop stop = Stop::running;
    Time value = 0;  ///< The best schedule's value of the objective, in ticks.

    /// Whether the run has spent its budget.
    [[nodiscard]] bool finished() const { return stop != Stop::running && stop != Stop::signal; }
};

/// It verifies the checksum but decodes almost nothing, and throws nothing about the file.
[[nodiscard]] RunInspection inspect_run_file(const std::filesystem::path& path);

}  // namespace isleplan
