#include <atomic>
#include <chrono>
#include <set>
#include <stdexcept>
#include <thread>

#include "islands_mpi/runs.hpp"
#include "isleplan/model/errors.hpp"

namespace isleplan::test {
namespace {

/// A generation that only a halt can end.
void until_halted(const Halt& halt) {
    while (!halt()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

/// The kind and message of what `work` throws.
std::string failure(const std::function<void()>& work) {
    try {
        work();
    } catch (const InputError& error) {
        return std::string("input: ") + error.what();
    } catch (const std::runtime_error& error) {
        return std::string("runtime: ") + error.what();
    }
    return "none";
}

TEST(Ranks, SplitBroadcastGatherAndScatter) {
    const Ranks pair = world().split(world_rank() % 2);
    EXPECT_EQ(pair.size(), 2);
    EXPECT_EQ(pair.rank(), world_rank() / 2);
    EXPECT_EQ(pair.broadcast(std::to_string(world_rank()), 1), std::to_string(2 + world_rank() % 2));

    const std::string mine(std::size_t{300'000} * world_rank(), static_cast<char>(world_rank()));
    const std::vector<std::string> all = world().gather(mine);
    EXPECT_EQ(all.size(), world_rank() == 0 ? 4 : 0);
    EXPECT_TRUE(world().scatter(all) == mine);
}

TEST(Ranks, KeepClearOfTheCallersPendingReceive) {
    int heard = -1;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(&heard, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &request);
    EXPECT_EQ(world().scatter(world().gather("ours")), "ours");
    const int own = world_rank();
    MPI_Send(&own, 1, MPI_INT, own, 0, MPI_COMM_WORLD);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    EXPECT_EQ(heard, own);
}

TEST(Ranks, AgreeOnTheFirstFailure) {
    const auto fail_from = [](int first) {
        world().agree([&] {
            if (world_rank() == 2 && first <= 2) throw InputError("a typo");
            if (world_rank() >= first) throw std::bad_alloc();
        });
    };
    EXPECT_EQ(failure([&] { fail_from(4); }), "none");
    EXPECT_EQ(failure([&] { fail_from(3); }), "runtime: out of memory");
    EXPECT_EQ(failure([&] { fail_from(2); }), "input: a typo");
}

TEST(Evolve, MigrantsReachExactlyTheNamedNeighbours) {
    std::vector<std::vector<Edge>> topologies{custom_topology({{6, 0}, {0, 3}, {0, 1}}, 7)};
    for (const std::string_view name : topology_names()) topologies.push_back(make_topology(name, 7, 1));
    for (const std::vector<Edge>& edges : topologies) {
        EvolutionSettings settings = settings_for(7, "isolated", generations(9));  // One epoch, taken in.
        settings.migration.interval = 5;
        settings.edges = edges;
        ToySearch search;
        search.population = 24;
        search.breeds = false;
        const RunState state = evolve_on(3, search, settings);
        if (world_rank() != 0) continue;

        std::set<Edge> travelled;
        for (const Island& island : state.islands) {
            for (const Individual& resident : island.population) {
                if (resident.priority[0] != island.index) travelled.insert({resident.priority[0], island.index});
            }
        }
        EXPECT_TRUE(travelled == std::set<Edge>(edges.begin(), edges.end()));
        EXPECT_EQ(state.links.size(), edges.size());
        for (const Link& link : state.links) EXPECT_TRUE(link.sent == 2 && link.accepted == 2);
    }
}

TEST(Evolve, ImprovementsAreTheTracesNewBests) {
    const RunState state = toy_run(4, settings_for(5, "ring", generations(50)));
    if (world_rank() != 0) return;
    std::vector<GenerationTotals> expected;
    for (auto row = state.trace.begin(); row != state.trace.end(); row += 5) {
        const Sample& best = *std::ranges::min_element(row, row + 5, {}, &Sample::best);
        GenerationTotals totals{best.generation, best.island, makespan_score(best.best)};
        for (auto cell = row; cell != row + 5; ++cell) totals.evaluations += cell->evaluations;
        if (expected.empty() || totals.score.makespan < expected.back().score.makespan) expected.push_back(totals);
    }
    EXPECT_GT(expected.size(), 5);
    EXPECT_TRUE(timeless(state).improvements == expected);
    EXPECT_EQ(state.best.score.makespan, expected.back().score.makespan);
}

TEST(Evolve, AConditionMetInOneRoundEndsTheRunAfterTheNext) {
    const RunState free = toy_run(1, settings_for(3, "isolated", generations(40)));
    for (const GenerationTotals& improvement : free.improvements) {
        EvolutionSettings settings = settings_for(3, "isolated", {});
        settings.budget.target = improvement.score.makespan;
        ToySearch search;
        EXPECT_EQ(evolve(self(), search, settings).generations, (improvement.generation + 3) / 4 * 4 + 4);
    }
}

TEST(Evolve, EveryRankLearnsTheResultEvenIfIdle) {
    EvolutionSettings settings = settings_for(1, "complete", generations(30));
    settings.migration.interval = 1;
    const RunState state = toy_run(4, settings);
    ToySearch search;
    const RunState alone = evolve(self(), search, settings);
    EXPECT_EQ(state.generations, 30);
    EXPECT_EQ(state.evaluations, alone.evaluations);
    EXPECT_TRUE(state.best == alone.best);
    EXPECT_EQ(state.rank_times.size(), world_rank() == 0 ? 4 : 0);
}

TEST(Evolve, RankZeroSeesProgressAndPolls) {
    std::vector<Progress> reports;
    int polls = 0;
    Observer observer;
    observer.progress = [&](const Progress& progress) { reports.push_back(progress); };
    observer.poll = [&] { ++polls; };
    ToySearch search;
    const RunState state = evolve_on(2, search, settings_for(2, "ring", generations(9)), observer);
    EXPECT_EQ(polls > 0, world_rank() == 0);
    ASSERT_EQ(reports.empty(), world_rank() != 0);
    if (world_rank() != 0) return;
    EXPECT_EQ(reports[0].best, state.improvements[0].score);
    EXPECT_EQ(reports[0].evaluations, state.improvements[0].evaluations);
}

TEST(NoHang, MegabytesOfMigrantsBothWays) {
    EvolutionSettings settings = settings_for(2, "biring", generations(6));
    settings.migration = {.interval = 1, .migrants = 4};
    ToySearch search;
    search.genes = 200'000;
    expect_same_run(evolve_on(1, search, settings), evolve_on(2, search, settings));
}

TEST(NoHang, TheMostIslands) {
    EvolutionSettings settings = settings_for(65'536, "ring", generations(3));
    settings.migration = {.interval = 1, .migrants = 1};
    ToySearch search;
    search.population = 2;
    const RunState state = evolve_on(4, search, settings);
    EXPECT_EQ(state.generations, 3);
    EXPECT_EQ(state.trace.size(), world_rank() == 0 ? 4 * 65'536 : 0);
}

TEST(NoHang, AFailureOnOneRankIsThrownOnAll) {
    for (const int failing : {0, 2}) {
        for (const int generation : {-1, 5, 8}) {
            ToySearch search;
            search.before = [&](const Island& island, const Halt&) {
                if (island.index == failing && island.generation == generation) throw std::logic_error("broken");
            };
            EXPECT_EQ(failure([&] { evolve_on(4, search, settings_for(3, "complete", {})); }), "runtime: broken");
        }
    }
}

TEST(NoHang, AFailingObserverIsThrownOnAll) {
    EvolutionSettings settings = settings_for(3, "ring", {});
    settings.checkpoint_seconds = 0;
    ToySearch search;
    Observer observer;
    observer.checkpoint = [](const RunState&) { throw std::runtime_error("disk full"); };
    EXPECT_EQ(failure([&] { evolve_on(4, search, settings, observer); }), "runtime: disk full");
}

TEST(NoHang, ASignalToAnyOneRankEndsEndlessGenerations) {
    for (int signalled = 0; signalled < 4; ++signalled) {  // Rank 3 is idle.
        const std::atomic<bool> interrupt = world_rank() == signalled;
        Observer observer;
        observer.interrupt = &interrupt;
        ToySearch search;
        search.before = [](const Island&, const Halt& halt) { until_halted(halt); };
        const RunState state = evolve_on(4, search, settings_for(3, "isolated", {}), observer);
        EXPECT_EQ(state.stop, Stop::signal);
        EXPECT_TRUE(state.best == ToySearch::unfinished_best());
        EXPECT_EQ(state.evaluations, 3 * ToySearch::unfinished_evaluations);
        EXPECT_TRUE(state.trace.empty() && state.improvements.empty());
    }
}

TEST(NoHang, ASignalReachesAStragglerPastRanksThatHaveFinished) {
    std::atomic<bool> interrupt = false;
    Observer observer;
    observer.interrupt = &interrupt;
    ToySearch search;
    search.before = [&](const Island& island, const Halt& halt) {
        if (island.index < 2 || island.generation < 1) return;
        interrupt = island.index == 2;
        until_halted(halt);
    };
    EXPECT_EQ(evolve_on(4, search, settings_for(4, "isolated", generations(3)), observer).stop, Stop::signal);
}

TEST(NoHang, TheClockEndsAnEndlessGenerationAndIsATotal) {
    EvolutionSettings settings = settings_for(4, "ring", {});
    settings.budget.seconds = 0.05;
    ToySearch search;
    search.before = [](const Island& island, const Halt& halt) {
        if (island.index == 1 && island.generation == 4) until_halted(halt);
    };
    const RunState state = evolve_on(4, search, settings);
    EXPECT_EQ(state.stop, Stop::time);
    EXPECT_LE(state.generations, 4);

    RunState spent = state;
    spent.seconds = 1000;
    settings.budget.seconds = 999;
    const RunState again = toy_run(4, settings, spent);
    EXPECT_EQ(again.stop, Stop::time);
    EXPECT_EQ(again.evaluations, state.evaluations);
    EXPECT_GE(again.seconds, 1000);
}

}  // namespace
}  // namespace isleplan::test
