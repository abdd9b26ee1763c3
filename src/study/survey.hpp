#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "study/folder.hpp"
#include "study/study.hpp"

namespace isleplan {

struct SurveyedRun {
    StudyRun run;
    RunStatus status;
};

/// The shard's runs, or all those of a race, each with what the folder holds of it. It reads every run file, and writes
/// nothing. That can take a while, so it gives up, with no runs, once `interrupt` is set.
[[nodiscard]] std::vector<SurveyedRun> survey(const Study& study, const StudyFolder& folder, Shard shard,
                                              const std::atomic<bool>* interrupt = nullptr);

class StageCounts {
public:
    StageCounts() = default;
    explicit StageCounts(std::span<const SurveyedRun> runs);

    [[nodiscard]] std::int64_t operator[](RunStage stage) const { return counts_.at(static_cast<std::size_t>(stage)); }
    [[nodiscard]] std::int64_t total() const;
    /// Such as "40 runs: 31 done, 1 failed, 8 missing". The rarer stages are named only if they occur.
    [[nodiscard]] std::string summary() const;

private:
    std::array<std::int64_t, static_cast<std::size_t>(RunStage::outdated) + 1> counts_{};
};

/// A line for each run at `stage`, with its label and the reason.
[[nodiscard]] std::vector<std::string> reasons(const Study& study, std::span<const SurveyedRun> runs, RunStage stage);

/// Throws an InputError if new runs would be mixed with outdated ones.
void refuse_outdated(const Study& study, std::span<const SurveyedRun> runs);

}  // namespace isleplan
