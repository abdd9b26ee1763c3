#include "isleplan/run/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "islands/evolve.hpp"
#include "islands/mpi/bytes.hpp"
#include "isleplan/model/checker.hpp"
#include "model/bounds/lower_bound.hpp"
#include "model/building/validation.hpp"
#include "model/replanning/comparison.hpp"
#include "run/options/option_specs.hpp"
#include "run/output/advice.hpp"
#include "run/output/changes_json.hpp"
#include "run/output/forecast.hpp"
#include "run/output/migration_advice.hpp"
#include "run/output/recorder.hpp"
#include "run/output/settling.hpp"
#include "run/resources/host.hpp"
#include "run/resources/memory.hpp"
#include "run/resources/shared_memory.hpp"
#include "run/run.hpp"
#include "run/setup/settings.hpp"
#include "search/team.hpp"

namespace isleplan {
namespace {

using Clock = std::chrono::steady_clock;

/// One rank's part in a run, from its start or resumption to its stop. Making it and `carry_out` are collective.
class Run {
public:
    Run(const Instance& instance, const Options& options, Ranks ranks, const RunObserver& observer,
        const RunContext& context, RankWatch& watch)
        : ranks_(std::move(ranks)),
          observer_(observer),
          context_(context),
          watch_(watch),
          sets_migration_(sets_migration(options)),
          started_(context.started.value_or(Clock::now())),
          start_(agree_on_start(instance, options, ranks_, observer, context.instance_path)),
          instance_(start_.replanned.instead_of(instance)),
          placement_(place_threads(ranks_, start_.execution.integer("threads"),
                                   static_cast<int>(start_.resolved.options.integer("islands").value()))) {
        check_that_it_fits();
        ranks_.agree([&] { prepare(); });
        ranks_.agree([&] {
            if (ranks_.rank() == 0) prepare_root();
        });
    }

    RunResult carry_out() {
        ranks_.agree([&] { tell_of_start(); });
        if (settings_.budget.seconds) settings_.budget.seconds = agreed_seconds();
        settings_.relays_bests = from_root(ranks_, observer_.new_best != nullptr);
        const Observer hooks = evolution_observer();
        const std::int64_t evaluations_before = start_.state ? start_.state->evaluations : -1;
        RunState state;
        keep_team(context_.keeps_team ? placement_.threads : 1,
                  [&] { state = evolve(ranks_, *search_, settings_for_islands(), hooks, std::move(start_.state)); });
        Schedule best;
        Saved saved;
        ranks_.agree([&] {
            const RankWatch::Hold saving = watch_.hold();
            best = checked_schedule(state.best);
            if (ranks_.rank() != 0) return;
            saved = recorder_->save_all(state, best, stored_changes(best));
            if (state.evaluations == evaluations_before && state.stop != Stop::signal && observer_.note) {
                observer_.note(state.stop == Stop::optimal
                                   ? "the run had already met its lower bound, so nothing was searched"
                                   : fmt::format("the run's budget ({}) was already spent, so nothing was searched; "
                                                 "give a larger one to go on",
                                                 stop_name(state.stop)));
            }
            warn(waiting_warning(state.rank_times, settings_.islands));
            if (sets_migration_) warn(no_migrant_warning(settings_, state));
        });
        ranks_.agree([&] {
            if (ranks_.rank() == 0) tell_if_better(best);
        });
        RunResult result = result_of(state, std::move(best), ranks_.broadcast(saved.run_path));
        const std::string failures = ranks_.broadcast(saved.failures);
        ranks_.agree([&] {
            if (recorder_ && context_.record)
                *context_.record =
                    recorder_->record(std::move(state), result.schedule, stored_changes(result.schedule));
        });
        if (!failures.empty()) throw SaveError(failures, std::move(result));
        return result;
    }

private:
    void check_that_it_fits() const {
        const ResolvedOptions& resolved = start_.resolved;
        const RunLayout layout{ranks_.size(), placement_.threads};
        ranks_.agree([&] { check_memory(instance_, resolved, ranks_.rank(), layout, host::memory_left()); });
        const std::vector<RankMemory> memory = gather_memory(ranks_);
        ranks_.agree([&] {
            std::vector<double> needs(memory.size());
            for (int rank = 0; rank < std::ssize(needs); ++rank)
                needs[rank] = bytes_needed(instance_, resolved, rank, layout);
            check_shared_memory(memory, needs);
        });
    }

    void prepare() {
        settings_ = evolution_settings(instance_, start_.resolved);
        settings_.lower_bound = context_.bounds != nullptr ? context_.bounds->of(instance_, objective_)
                                                           : score_lower_bound(instance_, objective_);
        if (start_.execution.has("out")) {
            settings_.checkpoint_seconds =
                start_.execution.over(fixed_defaults(OptionKind::execution)).real("checkpoint-every");
        }
        SearchSettings search = search_settings(instance_, start_.resolved);
        search_ = make_search(instance_, search, settings_.lower_bound, placement_.threads);
        start_from_ = std::move(search.start_from);
        change_cost_ = std::move(search.change_cost);
        old_plan_ = old_plan_of(instance_, start_.resolved);
        if (start_from_) start_score_ = total_score(*start_from_);
    }

    /// What the search minimises.
    [[nodiscard]] Score total_score(const Schedule& schedule) const {
        return score_of(instance_, schedule, objective_, change_cost_);
    }

    [[nodiscard]] std::optional<PlanChanges> changes_in(const Schedule& schedule) const {
        if (!old_plan_) return std::nullopt;
        return plan_changes(instance_, *old_plan_, schedule);
    }

    [[nodiscard]] StoredChanges stored_changes(const Schedule& schedule) const {
        const std::optional<PlanChanges> changes = changes_in(schedule);
        return {changes ? changes_to_json(*changes) : "", change_cost_.of(instance_, schedule)};
    }

    void prepare_root() {
        recorder_.emplace(instance_, start_, settings_.lower_bound,
                          provenance_of(placement_, ranks_.size(), context_.instance_path), context_.record != nullptr);
        if (start_.execution.flag("resume") && !start_.execution.flag("force"))
            warn(recorder_->set_aside_foreign_schedule(start_.best));
        for (const std::string& warning : placement_.warnings) warn(warning);
        warn(placement_.pinning_warning);
        if (context_.watch == nullptr) warn(watch_.warning());
        if (sets_migration_) warn(lone_island_warning(settings_));
        const int tasks = search_->tasks_per_island();
        for (const auto& warning : idleness_warnings(settings_.islands, ranks_.size(), placement_.threads, tasks,
                                                     search_->takes_islands_in_turn())) {
            warn(warning);
        }
    }

    [[nodiscard]] double start_up() const { return std::chrono::duration<double>(Clock::now() - started_).count(); }

    void tell_of_start() const {
        constexpr double seconds_worth_a_note = 3;
        if (context_.on_search) context_.on_search();
        if (ranks_.rank() == 0 && observer_.note && start_up() > seconds_worth_a_note)
            observer_.note(fmt::format("the search begins, after {:.1f} s of reading and preparing", start_up()));
    }

    /// The search's share of the time limit, by rank 0's clock.
    [[nodiscard]] double agreed_seconds() const {
        const double left = start_.out_of_time ? 0 : seconds_for_search(instance_, start_.resolved, start_up());
        return from_root(ranks_, left);
    }

    /// A goal that the start schedule has met counts as met, whether or not the islands can match that schedule.
    [[nodiscard]] EvolutionSettings settings_for_islands() const {
        EvolutionSettings settings = settings_;
        if (!start_from_) return settings;
        if (start_score_ <= settings.lower_bound) settings.lower_bound = worst_score;
        if (start_score_.value <= settings.budget.target) settings.budget.target = worst_score.value;
        return settings;
    }

    [[nodiscard]] Observer evolution_observer() {
        Observer hooks;
        hooks.interrupt = observer_.interrupt;
        hooks.poll = context_.poll;
        hooks.checkpoint = [this](const RunState& state) { checkpoint(state); };
        hooks.new_best = [this](const Individual& best) { tell_if_better(checked_schedule(best)); };
        if (!observer_.progress) return hooks;
        Progress first;
        if (const auto& state = start_.state) first = {state->generations, state->evaluations, {}, 0, state->seconds};
        hooks.progress = [this, first](const Progress& now) { observer_.progress(progress_of(first, now)); };
        return hooks;
    }

    [[nodiscard]] RunProgress progress_of(const Progress& first, const Progress& now) const {
        const Score best = std::min(now.best, start_score_);
        RunProgress progress = forecast(first, now, settings_.budget);
        progress.best = best.makespan;
        progress.lower_bound = settings_.lower_bound.makespan;
        progress.objective = objective_;
        progress.value = instance_.in_units(best.value);
        progress.value_bound = instance_.in_units(settings_.lower_bound.value);
        return progress;
    }

    void tell_if_better(const Schedule& schedule) {
        if (!observer_.new_best) return;
        const Score total = total_score(schedule);
        if (total >= told_score_) return;
        told_score_ = total;
        const Score score = score_of(instance_, schedule, objective_);
        observer_.new_best({schedule, instance_.in_units(score.value), instance_.in_units(score.makespan), start_up(),
                            start_.replanned.instance});
    }

    void checkpoint(const RunState& state) const {
        const RankWatch::Hold saving = watch_.hold();
        const Schedule best = checked_schedule(state.best);
        try {
            recorder_->save_run(state, best, stored_changes(best));
        } catch (const std::exception& error) {
            warn(fmt::format("a checkpoint failed, and the search goes on: {}", error.what()));
        }
    }

    /// The GA's decoder cannot express every schedule, so the one that the user started from may still be the best.
    [[nodiscard]] Schedule checked_schedule(const Individual& individual) const {
        Schedule best = search_->schedule(individual);
        if (start_from_ && start_score_ < total_score(best)) best = *start_from_;
        if (const auto broken = broken_rules(instance_, best); !broken.empty()) {
            throw std::logic_error(
                fmt::format("the search gave an invalid schedule, which is a fault in Isleplan: {}", broken.front()));
        }
        return best;
    }

    [[nodiscard]] RunResult result_of(const RunState& state, Schedule best, std::string out) const {
        const Score score = score_of(instance_, best, objective_);
        const int moves = plant_moves(instance_, best);
        std::optional<PlanChanges> changes = changes_in(best);
        return {.schedule = std::move(best),
                .makespan = score.makespan,
                .lower_bound = settings_.lower_bound.makespan,
                .generations = state.generations,
                .evaluations = state.evaluations,
                .seconds = state.seconds,
                .stop = state.stop,
                .seed = start_.resolved.options.integer("seed").value(),
                .islands = settings_.islands,
                .ranks = ranks_.size(),
                .threads = from_root(ranks_, placement_.threads),
                .out = std::move(out),
                .objective = objective_,
                .value = instance_.in_units(score.value),
                .value_bound = instance_.in_units(settings_.lower_bound.value),
                .plant_moves = moves,
                .changes = std::move(changes),
                .replanned = start_.replanned.instance,
                .settling = settling_on(ranks_, instance_, state, start_score_.value)};
    }

    void warn(const std::optional<std::string>& message) const {
        if (message && observer_.warning) observer_.warning(*message);
    }

    Ranks ranks_;
    const RunObserver& observer_;
    const RunContext& context_;
    RankWatch& watch_;
    bool sets_migration_;
    Clock::time_point started_;
    Start start_;
    const Instance& instance_;  ///< With its new facts.
    Objective objective_ = objective_of(start_.resolved.options);
    Placement placement_;
    EvolutionSettings settings_;
    std::unique_ptr<Search> search_;
    std::optional<Schedule> start_from_;
    std::optional<OldPlan> old_plan_;
    ChangeCost change_cost_;
    Score start_score_ = worst_score;
    Score told_score_ = worst_score;
    std::optional<Recorder> recorder_;  ///< Only rank 0 has one.
};

}  // namespace

WatchSettings watch_settings(const Options& options, const Ranks& ranks) {
    std::string advice;
    if (const auto out = options.text("out"))
        advice = fmt::format("{0} keeps the last checkpoint, if there was one; continue with --resume --out {0}", *out);
    return {.timeout = from_root(ranks, options.real("rank-timeout").value_or(0)), .advice = ranks.broadcast(advice)};
}

void check_inputs(const Instance& instance, const Options& options, const Ranks& ranks, const RunObserver& observer,
                  const RunContext& context) {
    ranks.agree([&] { validate(instance); });
    static_cast<void>(agree_on_start(instance, options, ranks, observer, context.instance_path));
}

RunResult solve_on(const Instance& instance, const Options& options, const Ranks& ranks, const RunObserver& observer,
                   const RunContext& context) {
    const WatchSettings own = context.watch == nullptr ? watch_settings(options, ranks) : WatchSettings{};
    RankWatch own_watch(ranks, own);
    // A caller may have changed the instance since it was read or built.
    ranks.agree([&] { validate(instance); });
    return Run(instance, options, ranks, observer, context, context.watch != nullptr ? *context.watch : own_watch)
        .carry_out();
}

RunResult solve(const Instance& instance, const Options& options, const Communicator& communicator,
                const RunObserver& observer) {
    const Ranks ranks = Ranks::duplicate(communicator);
    Options merged;
    ranks.agree([&] {
        if (ranks.rank() == 0) merged = with_config_file(options);
    });
    return solve_on(instance, merged, ranks, observer, {});
}

}  // namespace isleplan
