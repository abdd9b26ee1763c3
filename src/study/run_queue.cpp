#include "study/run_queue.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "isleplan/model/errors.hpp"
#include "run/resources/host.hpp"
#include "run/resources/memory.hpp"
#include "storage/output_file.hpp"

namespace isleplan {
namespace {

/// Thousands of runs tend to warn of the same thing.
constexpr std::size_t most_warnings = 5;

/// What each rank needs while the first `groups` each do such a run.
std::vector<double> needs_of_groups(const Instance& instance, const ResolvedOptions& resolved, int ranks_per_run,
                                    std::size_t groups, std::size_t ranks) {
    std::vector<double> needs(std::min(ranks, groups * ranks_per_run));
    for (int rank = 0; rank < std::ssize(needs); ++rank) {
        needs[rank] = rank < ranks_per_run ? bytes_needed(instance, resolved, rank, {.ranks = ranks_per_run})
                                           : needs[rank - ranks_per_run];
    }
    return needs;
}

/// The seeds of one instance and configuration may all run at once. This is not checked when the study is read, since a
/// login node's memory says nothing of a job's.
void check_populations_fit(const StudyRequest& request, const Study& study, std::span<const SurveyedRun> runs,
                           std::span<const RankMemory> memory) {
    const double bytes_left = host::memory_left();
    std::map<std::pair<int, int>, std::size_t> seeds_left;
    for (const auto& [run, status] : runs) {
        if (status.stage != RunStage::done) ++seeds_left[{run.instance, run.configuration}];
    }
    for (const auto& [run, status] : runs) {
        if (status.stage == RunStage::done) continue;
        const auto seeds = seeds_left.extract({run.instance, run.configuration});
        if (seeds.empty()) continue;
        const Instance& instance = study.instances[run.instance].instance;
        try {
            const ResolvedOptions resolved = resolve_options(instance, study.configurations[run.configuration].options);
            check_memory(instance, resolved, 0, {.ranks = request.ranks_per_run}, bytes_left);
            check_shared_memory(
                memory, needs_of_groups(instance, resolved, request.ranks_per_run, seeds.mapped(), memory.size()));
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}: {}: {}", request.file.string(), study.label(run), error.what()));
        }
    }
}

}  // namespace

RunQueue::RunQueue(const StudyRequest& request, const StudyObserver& observer, std::span<const RankMemory> memory)
    : observer_(observer),
      study_(read_study(request.file)),
      folder_(request.folder),
      runs_(survey(study_, folder_, request.shard, observer.interrupt)),
      survey_given_up_(runs_.empty() && observer.interrupt != nullptr && *observer.interrupt) {
    if (survey_given_up_) return;
    refuse_outdated(study_, runs_);
    if (study_.race) race_.emplace(study_, runs_);
    count_wanted();
    check_populations_fit(request, study_, wanted(), memory);
    folder_.prepare(study_);
    if (done_by_others_ == total_) return;
    check_writable(folder_.run_file("any"));
    if (race_) round_.emplace(runs_, folder_, request.shard).open(race_->round());
}

void RunQueue::count_wanted() {
    const StageCounts counts(wanted());
    total_ = counts.total();
    done_by_others_ = counts[RunStage::done] - (ended_ - failed_);
}

std::optional<std::size_t> RunQueue::next_of_grid() {
    while (next_ < runs_.size() && runs_[next_].status.stage == RunStage::done) ++next_;
    return next_ < runs_.size() ? std::optional(next_++) : std::nullopt;
}

std::optional<std::size_t> RunQueue::next_of_race() {
    while (round_) {
        if (const std::optional<std::size_t> place = round_->take()) return place;
        // After a failure it must not wait: the other shards may be waiting for the failed run.
        if (!run_of_group_.empty() || (round_->awaits_others() && failed_ == 0)) return std::nullopt;
        if (race_->advance()) {
            record_drops();
            round_->open(race_->round());
        } else {
            round_.reset();
        }
        count_wanted();
    }
    return std::nullopt;
}

void RunQueue::record_drops() const try { folder_.prepare(study_); } catch (const std::runtime_error& error) {
    warn(error.what());
}

std::optional<Assignment> RunQueue::assign(int group) {
    const std::optional<std::size_t> place = race_ ? next_of_race() : next_of_grid();
    if (!place) return std::nullopt;
    const StudyRun& run = runs_[*place].run;
    run_of_group_[group] = *place;
    ++attempted_;
    Assignment assignment{run.instance, run.id, study_.configurations[run.configuration].options};
    assignment.options.set("seed", run.seed);
    return assignment;
}

void RunQueue::settle(int group, const Outcome& outcome) {
    const auto assignment = run_of_group_.extract(group);
    if (assignment.empty()) return;
    SurveyedRun& entry = runs_[assignment.mapped()];
    entry.status = outcome.status;
    if (!outcome.set_aside.empty()) warn(outcome.set_aside);
    for (const std::string& warning : outcome.warnings) {
        if (warnings_.size() < most_warnings && warnings_.insert(warning).second) {
            warn(fmt::format("{}: {}", study_.label(entry.run), warning));
        }
    }
    if (entry.status.stage == RunStage::interrupted) return;
    ++ended_;
    last_ended_ = Clock::now();
    if (entry.status.stage == RunStage::failed) {
        ++failed_;
        record_failure(entry);
    }
}

void RunQueue::record_failure(const SurveyedRun& entry) const try {
    folder_.record_failure(study_, entry.run, entry.status.reason);
} catch (const std::runtime_error& error) {
    warn(error.what());
}

void RunQueue::warn(const std::string& message) const {
    if (observer_.warning) observer_.warning(message);
}

std::vector<int> RunQueue::busy_groups() const {
    std::vector<int> groups;
    for (const auto& [group, run] : run_of_group_) groups.push_back(group);
    return groups;
}

void RunQueue::show_progress() {
    if (round_) round_->show_presence();
    if (!observer_.progress) return;
    StudyProgress progress{.ended = done_by_others_ + ended_, .failed = failed_, .total = total_, .seconds_left = {}};
    if (ended_ > 0) {
        // The other groups are on average half-way through their runs.
        const double got_through =
            static_cast<double>(ended_) + 0.5 * static_cast<double>(std::max<std::size_t>(run_of_group_.size(), 1) - 1);
        const auto whole = (last_ended_ - started_) * static_cast<double>(total_ - done_by_others_) / got_through;
        progress.seconds_left = std::max(0.0, std::chrono::duration<double>(started_ + whole - Clock::now()).count());
    }
    observer_.progress(progress);
}

StudyResult RunQueue::result() const {
    const bool runs_are_left = survey_given_up_ || (race_ ? may_have_more() : done_by_others_ + ended_ < total_);
    const std::vector<SurveyedRun> runs = wanted();
    return {StageCounts(runs), runs_are_left, attempted_, reasons(study_, runs, RunStage::failed),
            race_ ? race_summary(study_) : ""};
}

}  // namespace isleplan
