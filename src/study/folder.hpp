#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include "study/study.hpp"

namespace isleplan {

/// How far a run has come. `outdated` is a whole file of another search version, or of a newer format.
enum class RunStage { done, failed, interrupted, damaged, missing, outdated };

[[nodiscard]] std::string_view stage_name(RunStage stage);

struct RunStatus {
    RunStage stage = RunStage::missing;
    std::string reason;  ///< Why it failed, or what is wrong with its file.
    Time value = 0;      ///< Of the objective, in ticks, if it is done.
};

/// The folder of a study's results, as docs/studies.md lays it out. Every file in it is replaced in one step, so any
/// number of processes may share it without locks.
class StudyFolder {
public:
    explicit StudyFolder(std::filesystem::path path) : path_(std::move(path)) {}

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] std::filesystem::path run_file(const std::string& id) const;
    [[nodiscard]] RunStatus status(const std::string& id) const;

    /// Throws an InputError if the folder's manifest is unreadable or foreign, or has another version of an algorithm
    /// that `study` uses.
    void check_manifest(const Study& study) const;
    /// Makes the folder and writes the manifest. Throws an InputError if it cannot, or as `check_manifest` does.
    void prepare(const Study& study) const;

    /// Readies a run for a new attempt: its failure record goes, and a damaged file is renamed. Returns a line that
    /// says so, or nothing if no file was damaged.
    [[nodiscard]] std::string clear_for_attempt(const std::string& id) const;
    void record_failure(const Study& study, const StudyRun& run, const std::string& error) const;

private:
    [[nodiscard]] std::filesystem::path manifest() const { return path_ / "study.json"; }
    [[nodiscard]] std::filesystem::path failure_record(const std::string& id) const;

    std::filesystem::path path_;
};

}  // namespace isleplan
