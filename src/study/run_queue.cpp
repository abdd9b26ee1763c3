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
      survey_given_up_(runs_.empty() && observer.interrupt != nullptr && *observer.interrupt),
      done_before_(StageCounts(runs_)[RunStage::done]) {
    if (survey_given_up_) return;
    refuse_outdated(study_, runs_);
    check_populations_fit(request, study_, runs_, memory);
    folder_.prepare(study_);
    if (done_before_ < std::ssize(runs_)) check_writable(folder_.run_file("any"));
}

std::optional<Assignment> RunQueue::assign(int group) {
    while (next_ < runs_.size() && runs_[next_].status.stage == RunStage::done) ++next_;
    if (next_ == runs_.size()) return std::nullopt;
    const StudyRun& run = runs_[next_].run;
    run_of_group_[group] = next_++;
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

void RunQueue::show_progress() const {
    if (!observer_.progress) return;
    StudyProgress progress{
        .ended = done_before_ + ended_, .failed = failed_, .total = std::ssize(runs_), .seconds_left = {}};
    if (ended_ > 0) {
        // The other groups are on average half-way through their runs.
        const double got_through =
            static_cast<double>(ended_) + 0.5 * static_cast<double>(std::max<std::size_t>(run_of_group_.size(), 1) - 1);
        const auto whole = (last_ended_ - started_) * static_cast<double>(progress.total - done_before_) / got_through;
        progress.seconds_left = std::max(0.0, std::chrono::duration<double>(started_ + whole - Clock::now()).count());
    }
    observer_.progress(progress);
}

StudyResult RunQueue::result() const {
    const bool runs_are_left = survey_given_up_ || done_before_ + ended_ < std::ssize(runs_);
    return {StageCounts(runs_), runs_are_left, attempted_, reasons(study_, runs_, RunStage::failed)};
}

}  // namespace isleplan
