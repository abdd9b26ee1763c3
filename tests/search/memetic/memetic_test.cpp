#include <gtest/gtest.h>

#include <atomic>
#include <stdexcept>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/checker.hpp"
#include "isleplan/model/generator.hpp"
#include "model/bounds/lower_bound.hpp"
#include "search/memetic/offspring.hpp"
#include "search/search.hpp"
#include "support/brute_force.hpp"
#include "support/evolved.hpp"
#include "support/random_job_shop.hpp"
#include "support/random_orders.hpp"

namespace isleplan {
namespace {

using test::evolved;
using test::never;

Instance shipped(const std::string& name) { return read_instance(ISLEPLAN_INSTANCES "/" + name + ".json").instance; }

SearchSettings settings_for(const Instance& instance, int population, Objective objective = Objective::makespan) {
    SearchSettings settings = defaults_of(Algorithm::memetic, instance, objective).settings;
    settings.population = population;
    return settings;
}

void expect_the_optimum(const Instance& instance, Objective objective) {
    const Score optimum = test::brute_force_optimum(instance, objective);
    const auto search =
        make_search(instance, defaults_of(Algorithm::memetic, instance, objective).settings, optimum, 1);
    const Individual best = evolved(*search, 20, optimum).best;
    EXPECT_EQ(best.score, optimum);
    EXPECT_EQ(score_of(instance, search->schedule(best), objective), optimum);
}

TEST(Memetic, ReachesTheOptimumOfTinyInstances) {
    for (std::uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        expect_the_optimum(test::random_instance(seed, seed % 3 == 0 ? test::one_tiny_part : test::tiny),
                           Objective::makespan);
    }
}

TEST(Memetic, ReachesTheOptimumOfTinyJobShops) {
    for (std::uint64_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        expect_the_optimum(test::random_job_shop(seed, test::tiny), Objective::makespan);
    }
}

TEST(Memetic, ReachesTheOptimumOfEachObjectiveWithChoices) {
    for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
        const Instance instance = test::random_orders(seed, seed % 5 == 0 ? test::one_tiny_part : test::tiny);
        for (const Objective objective : test::all_objectives) {
            SCOPED_TRACE(testing::Message() << seed << ' ' << objective_name(objective));
            expect_the_optimum(instance, objective);
        }
    }
}

TEST(Memetic, ReachesTheLeastSumOnOneMachine) {
    constexpr test::Shape lone{.parts = 7, .operations_per_part = 1, .plants = 1, .machines_per_plant = 1};
    for (std::uint64_t seed = 0; seed < 100 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = test::with_initial_families(test::random_instance(seed, lone), seed);
        expect_the_optimum(test::with_due_dates(instance, seed),
                           seed % 4 == 0 ? Objective::flow_time : Objective::tardiness);
    }
}

TEST(Memetic, ReachesThePapersOptimaInEverySeed) {
    for (const auto& [name, optimum] : {std::pair{"moon-5x21-fixed", 1363}, {"moon-5x21", 1229}}) {
        const Instance instance = shipped(name);
        SearchSettings settings = defaults_of(Algorithm::memetic, instance, Objective::makespan).settings;
        for (settings.seed = 1; settings.seed <= 20; ++settings.seed) {
            const auto search = make_search(instance, settings, makespan_score(optimum), 1);
            EXPECT_EQ(evolved(*search, 100, makespan_score(optimum)).best.score.makespan, optimum)
                << name << ", seed " << settings.seed;
        }
    }
}

TEST(Memetic, EscapesTheTrapOfOperationsOfNoLengthInEverySeed) {
    const Instance instance = shipped("cases/beyond/zero-times-trap");
    SearchSettings settings = defaults_of(Algorithm::memetic, instance, Objective::flow_time).settings;
    const Score optimum{190, 38};
    for (settings.seed = 1; settings.seed <= 20; ++settings.seed) {
        EXPECT_EQ(evolved(*make_search(instance, settings, optimum, 1), 20, optimum).best.score, optimum)
            << settings.seed;
    }
}

/// One long part decides the makespan, so no other need leave its plant.
TEST(Memetic, PrefersFewerMovesBetweenPlants) {
    Instance instance = generate_instance({.parts = 12, .shape = "streaming"});
    instance.plant_transport = Table(1);
    instance.parts[0].release = 100'000;
    for (OperationId id = 0; id < instance.parts[0].end_operation(); ++id)
        instance.operations[id].alternatives.resize(1);
    const SearchSettings settings = defaults_of(Algorithm::memetic, instance, Objective::makespan).settings;
    const auto search = make_search(instance, settings, score_lower_bound(instance, Objective::makespan), 1);
    EXPECT_EQ(plant_moves(instance, search->schedule(evolved(*search, 3).best)), 0);
}

TEST(Memetic, EveryMemberIsAValidScheduleOfItsScore) {
    for (std::uint64_t seed = 0; seed < 30 * test::all_objectives.size(); ++seed) {
        const test::Shape shape{.parts = seed % 4 < 2 ? 8 : 2,
                                .operations_per_part = seed % 4 < 2 ? 6 : 80,
                                .alternatives = 1 + static_cast<int>(seed % 7),
                                .time_scale = seed % 5 == 0 ? Time{1} << 37 : 1};
        const Instance instance = test::random_orders(seed, shape);
        const Objective objective = test::all_objectives.at(seed / 30);
        const Score lower_bound = score_lower_bound(instance, objective);
        const SearchSettings settings = settings_for(instance, 1 + static_cast<int>(seed % 3), objective);
        const auto search = make_search(instance, settings, lower_bound, 1);
        for (const Individual& member : evolved(*search, 1).population) {
            const Schedule schedule = search->schedule(member);
            ASSERT_EQ(broken_rules(instance, schedule), std::vector<std::string>{}) << seed;
            ASSERT_EQ(score_of(instance, schedule, objective), member.score) << seed;
            ASSERT_GE(member.score, lower_bound) << seed;
        }
    }
}

TEST(Memetic, DependsNeitherOnThreadsNorOnOtherIslands) {
    const Instance instance = shipped("ragged-12x50");
    const Island alone = evolved(*make_search(instance, settings_for(instance, 4), {}, 1), 2);
    Island first;
    Island second;
    second.index = 1;
    const auto search = make_search(instance, settings_for(instance, 4), {}, 3);
    while (first.generation < 2) search->advance(std::array{&second, &first}, never);
    EXPECT_EQ(first, alone);
    EXPECT_NE(second.population, alone.population);
}

/// Its coolings take several generations from the third on.
class CarriedCooling : public testing::Test {
protected:
    const Instance instance = generate_instance({.parts = 32, .due_factor = 0.8, .shape = "far-twins"});
    const SearchSettings settings = defaults_of(Algorithm::memetic, instance, Objective::tardiness).settings;
    const memetic::Problem problem{instance, settings.objective};
    const memetic::OffspringContext context{problem, settings, {}};
    const std::unique_ptr<Search> search = make_search(instance, settings, {}, 2);
};

TEST_F(CarriedCooling, OffspringReplaceBetterParentsAndTheBestReturnsAtTheEnd) {
    Island island = evolved(*search, 1);
    ASSERT_TRUE(context.carries_cooling(island));
    const Score out_of_reach{1, 1};
    island.best.score = island.population.front().score = out_of_reach;
    int segments = 0;
    for (bool is_last = false; !is_last; ++segments) {
        is_last = context.next_segment(island).is_last();
        search->advance(std::array{&island}, never);
        EXPECT_EQ(std::ranges::count(island.population, out_of_reach, &Individual::score), is_last ? 1 : 0);
    }
    EXPECT_GT(segments, 1);
}

TEST_F(CarriedCooling, ABetterMigrantIsTheMotherOfBothOffspring) {
    Island island = evolved(*search, 3);
    std::ranges::min_element(island.population, {}, &Individual::score)->sender = 5;
    for (const int number : {0, 1})
        EXPECT_EQ(memetic::make_offspring(context, island, number, 1, never).parent_senders, std::vector{5});
}

TEST_F(CarriedCooling, GivesValidSchedulesThatDoNotDependOnTheThreads) {
    const Island island = evolved(*search, 5);
    EXPECT_EQ(island, evolved(*make_search(instance, settings, {}, 1), 5));
    for (const Individual& member : island.population) {
        const Schedule schedule = search->schedule(member);
        EXPECT_EQ(broken_rules(instance, schedule), std::vector<std::string>{});
        EXPECT_EQ(score_of(instance, schedule, settings.objective), member.score);
    }
}

TEST(Memetic, OneMigrantAmongManyResidentsFathersItsSetShareOfTheChildren) {
    const Instance instance = test::random_instance(1, test::tiny);
    SearchSettings settings = settings_for(instance, 8);
    settings.crossover_rate = 1;
    Island island = evolved(*make_search(instance, settings, {}, 1), 0);
    island.population.back().sender = 3;
    const memetic::Problem problem(instance, settings.objective);
    const memetic::OffspringContext context{problem, settings, {}};
    constexpr int children = 200;
    double of_the_migrant = 0;
    for (int number = 0; number < children; ++number) {
        if (memetic::make_offspring(context, island, number, 1, never).parent_senders == std::vector{3})
            ++of_the_migrant;
    }
    EXPECT_NEAR(of_the_migrant / children, 0.6, 0.12);
}

TEST(Memetic, AHaltLeavesTheIslandUntouched) {
    const Instance instance = shipped("plants-20x86");
    const auto search = make_search(instance, settings_for(instance, 4), {}, 2);
    const Island before = evolved(*search, 0);
    Island island = before;
    std::atomic<int> polls = 0;
    const Advance advance = search->advance(std::array{&island}, [&] { return ++polls > 4; });
    EXPECT_TRUE(advance.halted);
    EXPECT_EQ(island, before);
}

TEST(Memetic, AHaltBeforeTheFoundersStillGivesASchedule) {
    const Instance instance = shipped("plants-20x86");
    const auto search = make_search(instance, settings_for(instance, 4), {}, 2);
    Island island;
    const Advance advance = search->advance(std::array{&island}, [] { return true; });
    EXPECT_EQ(island, Island{});
    ASSERT_TRUE(advance.unfinished_best);
    EXPECT_EQ(broken_rules(instance, search->schedule(*advance.unfinished_best)), std::vector<std::string>{});
}

TEST(Memetic, AFailureOnAnyThreadReachesTheCaller) {
    const Instance instance = shipped("plants-20x86");
    const auto search = make_search(instance, settings_for(instance, 4), {}, 3);
    Island island;
    std::atomic<int> polls = 0;
    const Halt failing = [&] { return ++polls == 5 ? throw std::runtime_error("lost") : false; };
    EXPECT_THROW(search->advance(std::array{&island}, failing), std::runtime_error);
}

TEST(Memetic, FoundersAreNoWorseThanTheScheduleToStartFrom) {
    const Instance instance = shipped("plants-10x43");
    SearchSettings settings = settings_for(instance, 2);
    const auto first = make_search(instance, settings, {}, 1);
    const Individual good = evolved(*first, 5).best;
    ASSERT_GT(evolved(*first, 0).best.score.makespan, good.score.makespan);
    settings.start_from = first->schedule(good);
    EXPECT_LE(evolved(*make_search(instance, settings, {}, 1), 0).best.score.makespan, good.score.makespan);
}

}  // namespace
}  // namespace isleplan
