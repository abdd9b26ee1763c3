#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#include "islands_mpi/runs.hpp"
#include "support/random_instance.hpp"

namespace isleplan::test {
namespace {

/// One budget for each counted stop, which ends a toy run after some tens of generations.
std::vector<std::pair<Stop, EvolutionSettings>> counted_runs() {
    std::vector<std::pair<Stop, EvolutionSettings>> runs;
    const auto add = [&](Stop stop) -> EvolutionSettings& {
        return runs.emplace_back(stop, settings_for(6, "torus", {})).second;
    };
    add(Stop::generations).budget.generations = 61;
    add(Stop::evaluations).budget.evaluations = 1500;
    add(Stop::stall).budget.stall = 4;
    add(Stop::target).budget.target = 99'600;
    add(Stop::optimal).lower_bound = makespan_score(99'650);
    return runs;
}

/// A run that gets a signal on one rank alone, as one island begins a generation.
RunState interrupted_run(int ranks, const EvolutionSettings& settings, int island, std::int64_t generation,
                         std::optional<RunState> resume) {
    std::atomic<bool> interrupt = false;
    ToySearch search;
    search.before = [&](const Island& next, const Halt&) {
        if (next.index == island && next.generation + 1 == generation) interrupt = true;
    };
    Observer observer;
    observer.interrupt = &interrupt;
    return evolve_on(ranks, search, settings, observer, std::move(resume));
}

TEST(OneResult, EveryTopologyAgreesAcrossLayouts) {
    for (const std::string_view topology : topology_names()) {
        for (const int islands : {1, 2, 3, 7}) {
            SCOPED_TRACE(testing::Message() << topology << " of " << islands);
            const EvolutionSettings settings = settings_for(islands, topology, generations(14));
            expect_same_run(toy_run(1, settings), toy_run(islands == 3 ? 2 : 4, settings));
        }
    }
}

TEST(OneResult, TheRealSearchesAgreeAcrossRanksThreadsAndResumptions) {
    const Instance instance = random_instance(3, {.parts = 12, .operations_per_part = 6});
    for (const Algorithm algorithm : {Algorithm::ga, Algorithm::memetic}) {
        SearchSettings search_settings = defaults_of(algorithm, instance, Objective::makespan).settings;
        search_settings.population = 4;
        EvolutionSettings settings = settings_for(3, "biring", generations(4));
        settings.migration.interval = 1;
        settings.round_generations = round_generations(algorithm);
        const auto run = [&](int ranks, int threads, std::optional<RunState> resume) {
            return evolve_on(ranks, *make_search(instance, search_settings, {}, threads), settings, {},
                             std::move(resume));
        };
        const RunState unbroken = run(1, 1, {});
        settings.budget = generations(2);
        const RunState first_part = run(3, 1, {});
        settings.budget = generations(4);
        expect_same_run(unbroken, run(2, 2, first_part));
    }
}

TEST(OneResult, AHundredGenerationsAreFortyAndThirtyAndThirty) {
    for (const auto& [interval, round] : {std::pair{1, 1}, {1, 10}, {7, 4}, {10, 10}, {25, 1}}) {
        SCOPED_TRACE(testing::Message() << "interval " << interval << ", round " << round);
        EvolutionSettings settings = settings_for(6, "random", generations(40));
        settings.migration = {interval, 3, Emigrants::random, Replacement::random};
        settings.round_generations = round;
        RunState state = toy_run(4, settings);
        settings.budget = generations(70);
        state = toy_run(1, settings, state);
        settings.budget = generations(100);
        state = toy_run(3, settings, state);
        expect_same_run(toy_run(2, settings), state);
        EXPECT_TRUE(world_rank() == 3 || state.generations == 100);
    }
}

TEST(OneResult, CountedStopsAgreeAcrossLayouts) {
    for (const auto& [stop, settings] : counted_runs()) {
        const RunState state = toy_run(4, settings);
        EXPECT_EQ(stop_name(state.stop), stop_name(stop));
        EXPECT_TRUE(state.generations >= 12 && state.generations < 200) << state.generations;
        expect_same_run(toy_run(1, settings), state);
    }
}

TEST(OneResult, SignalsAtAnyMomentChangeNothing) {
    Random random{11};
    int uneven = 0;
    for (auto [stop, settings] : counted_runs()) {
        for (const int round : {1, 4}) {
            SCOPED_TRACE(testing::Message() << stop_name(stop) << ", round " << round);
            settings.round_generations = round;
            settings.migration.interval = random.between(1, 3);
            const RunState unbroken = toy_run(4, settings);
            std::optional<RunState> state;
            for (std::int64_t at = 0; at <= unbroken.generations; at += random.between(1, 14)) {
                const int ranks = random.between(1, 4);
                state = interrupted_run(ranks, settings, random.below(6), at, state);
                if (world_rank() == 0 && !state->samples_ahead.empty()) ++uneven;
            }
            expect_same_run(unbroken, toy_run(2, settings, state));
        }
    }
    EXPECT_TRUE(world_rank() != 0 || uneven > 10) << "the signals should find islands at different generations";
}

TEST(OneResult, EveryPeriodicCheckpointLeadsToTheSameEnd) {
    for (auto [stop, settings] : counted_runs()) {
        SCOPED_TRACE(stop_name(stop));
        const RunState unbroken = toy_run(1, settings);
        std::vector<RunState> checkpoints;
        Observer observer;
        observer.checkpoint = [&](const RunState& state) { checkpoints.push_back(state); };
        ToySearch search;
        settings.checkpoint_seconds = 0;
        expect_same_run(unbroken, evolve_on(3, search, settings, observer));

        settings.checkpoint_seconds.reset();
        EXPECT_EQ(std::ssize(checkpoints), world_rank() == 0 ? (unbroken.generations - 1) / 4 : 0);
        for (const RunState& checkpoint : checkpoints) {
            EXPECT_EQ(checkpoint.stop, Stop::running);
            expect_same_run(unbroken, evolve(self(), search, settings, {}, checkpoint));
        }
    }
}

TEST(OneResult, ASlowRankHandsIslandsOverAndNothingElseChanges) {
    constexpr int last = 41;
    const EvolutionSettings settings = settings_for(12, "random", generations(last));
    int islands_at_the_end = 0;
    ToySearch search;
    search.before = [&](const Island& island, const Halt&) {
        if (world_rank() == 1) std::this_thread::sleep_for(std::chrono::milliseconds(10));
        if (island.generation + 1 == last) ++islands_at_the_end;
    };
    const RunState state = evolve_on(4, search, settings);
    EXPECT_TRUE(world_rank() != 1 || islands_at_the_end < 3) << islands_at_the_end;
    EXPECT_TRUE(world_rank() != 0 || state.rank_times[1].search > 0.5) << "its clock runs on";
    expect_same_run(toy_run(1, settings), state);
}

TEST(OneResult, AFinishedRunStaysFinishedUntilItsBudgetGrows) {
    for (auto [stop, settings] : counted_runs()) {
        SCOPED_TRACE(stop_name(stop));
        const RunState finished = toy_run(4, settings);
        expect_same_run(finished, toy_run(3, settings, finished));
        settings.budget = {};
        settings.budget.evaluations = finished.evaluations + 500;
        settings.lower_bound = {};
        expect_same_run(toy_run(1, settings), toy_run(3, settings, finished));
    }
}

TEST(OneResult, ASmallerBudgetOnlyLevelsTheIslands) {
    const RunState uneven = interrupted_run(1, settings_for(6, "ring", generations(50)), 3, 22, {});
    expect_same_run(toy_run(1, settings_for(6, "ring", generations(22))),
                    toy_run(4, settings_for(6, "ring", generations(5)), uneven));
}

TEST(OneResult, TheTraceIsBoundedAndSurvivesBreaksAroundADoubling) {
    EvolutionSettings settings = settings_for(2, "ring", generations(1021));
    RunState state = toy_run(1, settings);
    settings.budget = generations(1501);
    state = interrupted_run(1, settings, 1, 1024, state);
    state = toy_run(2, settings, state);
    settings.budget = generations(4099);
    state = toy_run(1, settings, state);
    expect_same_run(toy_run(1, settings), state);
    if (world_rank() != 0) return;

    ASSERT_EQ(state.trace.size(), 2 * (4096 / 8 + 2));
    for (std::int64_t cell = 0; cell < std::ssize(state.trace); ++cell) {
        EXPECT_EQ(state.trace[cell].generation, std::min<std::int64_t>(cell / 2 * 8, 4099));
        EXPECT_EQ(state.trace[cell].island, cell % 2);
    }
}

}  // namespace
}  // namespace isleplan::test
