#pragma once

#include <string>
#include <vector>

#include "run/resources/threads.hpp"
#include "run/setup/start.hpp"
#include "storage/run_file.hpp"

namespace isleplan {

struct Saved {
    std::string run_path;  ///< Empty unless the run file was written.
    std::string failures;  ///< A line for each file that could not be written.
};

/// Writes a run's files, on rank 0.
class Recorder {
public:
    /// `instance` must outlive it. Without `gives_record`, a run that has no run file is spared its description.
    Recorder(const Instance& instance, const Start& start, Score lower_bound, Provenance provenance, bool gives_record);

    /// Writes the run file, if the run has one. Throws std::runtime_error.
    void save_run(const RunState& state, const Schedule& best, const StoredChanges& changes) const;

    /// Writes every file that it can.
    [[nodiscard]] Saved save_all(const RunState& state, const Schedule& best, const StoredChanges& changes) const;

    /// The bytes of a run file without the populations, which are most of its size and serve only to resume.
    [[nodiscard]] std::string record(RunState state, const Schedule& best, const StoredChanges& changes) const;

    /// Renames the file that the schedule is to replace, unless it holds `own`, and returns a warning if it did.
    [[nodiscard]] std::optional<std::string> set_aside_foreign_schedule(const std::optional<Schedule>& own) const;

private:
    const Instance* instance_;
    std::optional<std::string> run_path_;
    std::optional<std::string> schedule_path_;
    RunDescription description_;
};

[[nodiscard]] Provenance provenance_of(const Placement& placement, int ranks, std::string instance_path);

}  // namespace isleplan
