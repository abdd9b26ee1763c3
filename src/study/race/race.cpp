#include "study/race/race.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

namespace isleplan {
namespace {

/// Rounds end after 2, 3, ... 8, 10, 12, 15, 18 seeds. Each end makes ranks wait, and is a chance to drop the best.
std::size_t seeds_after_next_round(std::size_t seeds) {
    return std::max<std::size_t>(2, seeds + std::max<std::size_t>(1, seeds / 4));
}

}  // namespace

Race::Race(Study& study, std::span<const SurveyedRun> runs)
    : study_(study), runs_(runs), left_(study.configurations.size()) {
    std::unordered_map<std::string_view, std::size_t> place_of_id;
    for (std::size_t place = 0; place < runs.size(); ++place) place_of_id[runs[place].run.id] = place;
    for (const StudyRun& run : study.runs) places_.push_back(place_of_id.at(run.id));
    std::iota(left_.begin(), left_.end(), 0);
    open_round();
    advance();
}

bool Race::advance() {
    const auto is_done = [&](std::size_t place) { return runs_[place].status.stage == RunStage::done; };
    bool advanced = false;
    while (!round_.empty() && std::ranges::all_of(round_, is_done)) {
        if (seeds_ < study_.seeds.size()) drop_those_behind();
        open_round();
        advanced = true;
    }
    return advanced;
}

std::vector<SurveyedRun> Race::wanted() const {
    std::vector<bool> is_wanted(runs_.size());
    for (std::size_t index = 0; index < places_.size(); ++index) {
        if (study_.wants(study_.runs[index])) is_wanted[places_[index]] = true;
    }
    std::vector<SurveyedRun> runs;
    for (std::size_t place = 0; place < runs_.size(); ++place) {
        if (is_wanted[place]) runs.push_back(runs_[place]);
    }
    return runs;
}

std::size_t Race::place_of_run(int configuration, std::size_t instance, std::size_t seed) const {
    return places_[(configuration * study_.instances.size() + instance) * study_.seeds.size() + seed];
}

std::vector<RaceBlock> Race::blocks() const {
    std::vector<RaceBlock> all;
    for (std::size_t seed = 0; seed < seeds_; ++seed) {
        for (std::size_t instance = 0; instance < study_.instances.size(); ++instance) {
            RaceBlock& block = all.emplace_back();
            for (const int configuration : left_)
                block.push_back(runs_[place_of_run(configuration, instance, seed)].status.value);
        }
    }
    return all;
}

void Race::drop_those_behind() {
    const RaceVerdict verdict = judge_race(blocks());
    for (const std::size_t place : verdict.behind)
        study_.configurations[left_[place]].drop = Drop{study_.seeds[seeds_ - 1], left_[verdict.leader]};
    std::erase_if(left_, [&](int configuration) { return study_.configurations[configuration].drop.has_value(); });
}

void Race::open_round() {
    const std::size_t first = seeds_;
    const std::size_t all = study_.seeds.size();
    seeds_ = left_.size() == 1 ? all : std::min(all, seeds_after_next_round(seeds_));
    round_.clear();
    std::unordered_set<std::size_t> seen;  // Configurations that agree on an instance share its runs.
    for (std::size_t seed = first; seed < seeds_; ++seed) {
        for (std::size_t instance = 0; instance < study_.instances.size(); ++instance) {
            for (const int configuration : left_) {
                const std::size_t place = place_of_run(configuration, instance, seed);
                if (seen.insert(place).second) round_.push_back(place);
            }
        }
    }
}

std::string race_summary(const Study& study) {
    const auto left = std::ranges::count_if(study.configurations, [](const Configuration& it) { return !it.drop; });
    const auto wanted = std::ranges::count_if(study.runs, [&](const StudyRun& run) { return study.wants(run); });
    return fmt::format("race: {} of {} configurations left, and {} of the grid's {} runs spared", left,
                       study.configurations.size(), std::ssize(study.runs) - wanted, study.runs.size());
}

}  // namespace isleplan
