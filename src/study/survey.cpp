#include "study/survey.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "isleplan/model/errors.hpp"
#include "model/text/number_text.hpp"

namespace isleplan {

std::vector<SurveyedRun> survey(const Study& study, const StudyFolder& folder, Shard shard,
                                const std::atomic<bool>* interrupt) {
    std::vector<SurveyedRun> runs;
    for (const StudyRun& run : runs_of_shard(study, study.race ? Shard{} : shard)) {
        if (interrupt != nullptr && *interrupt) return {};
        runs.push_back({run, folder.status(run.id)});
    }
    return runs;
}

StageCounts::StageCounts(std::span<const SurveyedRun> runs) {
    for (const SurveyedRun& entry : runs) ++counts_.at(static_cast<std::size_t>(entry.status.stage));
}

std::int64_t StageCounts::total() const { return std::reduce(counts_.begin(), counts_.end()); }

std::string StageCounts::summary() const {
    using enum RunStage;
    std::vector<std::string> parts;
    for (const RunStage stage : {done, failed, missing, interrupted, damaged, outdated}) {
        const bool is_common = stage == done || stage == failed || stage == missing;
        if (is_common || (*this)[stage] > 0) parts.push_back(fmt::format("{} {}", (*this)[stage], stage_name(stage)));
    }
    return fmt::format("{}: {}", counted(total(), "run"), fmt::join(parts, ", "));
}

std::vector<std::string> reasons(const Study& study, std::span<const SurveyedRun> runs, RunStage stage) {
    std::vector<std::string> lines;
    for (const auto& [run, status] : runs) {
        if (status.stage == stage) lines.push_back(fmt::format("{}: {}", study.label(run), status.reason));
    }
    return lines;
}

void refuse_outdated(const Study& study, std::span<const SurveyedRun> runs) {
    const std::vector<std::string> lines = reasons(study, runs, RunStage::outdated);
    if (lines.empty()) return;
    throw InputError(
        fmt::format("{}\n{} of the runs cannot be compared with new ones: choose another folder, or move "
                    "them away to have them redone",
                    lines.front(), lines.size()));
}

}  // namespace isleplan
