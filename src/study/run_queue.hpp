#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <set>

#include "run/resources/shared_memory.hpp"
#include "study/messages.hpp"
#include "study/race/race.hpp"
#include "study/race/round_queue.hpp"
#include "study/run_study.hpp"

namespace isleplan {

/// Rank 0's record of a study under way: what is left to do, which group does what, and how each run went. It uses no
/// MPI.
class RunQueue {
public:
    /// Reads the study, surveys the folder and prepares it, or throws an InputError.
    RunQueue(const StudyRequest& request, const StudyObserver& observer, std::span<const RankMemory> memory);

    [[nodiscard]] const Study& study() const { return study_; }

    /// Gives `group` the next run that is not done, if there is one for now.
    [[nodiscard]] std::optional<Assignment> assign(int group);
    /// Whether `assign` may have more once other runs have ended, as between the rounds of a race.
    [[nodiscard]] bool may_have_more() const { return round_.has_value(); }
    /// Closes `group`'s run, if it has one.
    void settle(int group, const Outcome& outcome);
    [[nodiscard]] std::vector<int> busy_groups() const;

    /// To the observer, and to the other shards of a race. Call it often.
    void show_progress();
    [[nodiscard]] StudyResult result() const;

private:
    using Clock = std::chrono::steady_clock;

    [[nodiscard]] std::optional<std::size_t> next_of_grid();
    [[nodiscard]] std::optional<std::size_t> next_of_race();
    void record_drops() const;
    [[nodiscard]] std::vector<SurveyedRun> wanted() const { return race_ ? race_->wanted() : runs_; }
    void count_wanted();
    void record_failure(const SurveyedRun& entry) const;
    void warn(const std::string& message) const;

    const StudyObserver& observer_;
    Study study_;
    StudyFolder folder_;
    std::vector<SurveyedRun> runs_;
    bool survey_given_up_;
    std::optional<Race> race_;
    std::optional<RoundQueue> round_;  ///< Until the race is over, or a failed run has stopped it.
    std::int64_t total_ = 0;
    std::int64_t done_by_others_ = 0;  ///< Before this call, or by other shards of a race.
    std::size_t next_ = 0;
    std::map<int, std::size_t> run_of_group_;
    std::int64_t attempted_ = 0;
    std::int64_t ended_ = 0;
    std::int64_t failed_ = 0;
    std::set<std::string> warnings_;
    Clock::time_point started_ = Clock::now();
    Clock::time_point last_ended_;
};

}  // namespace isleplan
