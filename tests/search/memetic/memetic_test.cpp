#include <gtest/gtest.h>

#include <atomic>
#include <stdexcept>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/checker.hpp"
#include "model/bounds/lower_bound.hpp"
#include "search/search.hpp"
#include "support/brute_force.hpp"
#include "support/random_job_shop.hpp"

namespace isleplan {
namespace {

const Halt never = [] { return false; };

Instance shipped(const std::string& name) { return read_instance(ISLEPLAN_INSTANCES "/" + name + ".json").instance; }

SearchSettings settings_for(const Instance& instance, int population) {
    SearchSettings settings = default_settings(Algorithm::memetic, instance);
    settings.population = population;
    return settings;
}

/// A lone island once it has reached `generations` or `enough`.
Island evolved(Search& search, int generations, Time enough = -1) {
    Island island;
    do search.advance(std::array{&island}, never);
    while (island.generation < generations && island.best.score.makespan > enough);
    return island;
}

TEST(Memetic, ReachesTheOptimumOfTinyInstances) {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        const Instance instance = test::random_instance(seed, seed % 3 == 0 ? test::one_tiny_part : test::tiny);
        const Time optimum = test::brute_force_optimum(instance);
        const auto search = make_search(instance, default_settings(Algorithm::memetic, instance), optimum, 1);
        ASSERT_EQ(evolved(*search, 10, optimum).best.score.makespan, optimum) << seed;
    }
}

TEST(Memetic, ReachesTheOptimumOfTinyJobShops) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        const Instance instance = test::random_job_shop(seed, test::tiny);
        const Time optimum = test::brute_force_optimum(instance);
        const auto search = make_search(instance, default_settings(Algorithm::memetic, instance), optimum, 1);
        const Individual best = evolved(*search, 10, optimum).best;
        ASSERT_EQ(best.score.makespan, optimum) << seed;
        ASSERT_EQ(search->schedule(best).makespan(), optimum) << seed;
    }
}

TEST(Memetic, ReachesThePapersOptimaInEverySeed) {
    for (const auto& [name, optimum] : {std::pair{"moon-5x21-fixed", 1363}, {"moon-5x21", 1229}}) {
        const Instance instance = shipped(name);
        SearchSettings settings = default_settings(Algorithm::memetic, instance);
        for (settings.seed = 1; settings.seed <= 20; ++settings.seed) {
            const auto search = make_search(instance, settings, optimum, 1);
            EXPECT_EQ(evolved(*search, 100, optimum).best.score.makespan, optimum)
                << name << ", seed " << settings.seed;
        }
    }
}

TEST(Memetic, EveryMemberIsAValidScheduleOfItsMakespan) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        const test::Shape shape{.parts = seed % 2 == 0 ? 8 : 2,
                                .operations_per_part = seed % 2 == 0 ? 6 : 80,
                                .alternatives = 1 + static_cast<int>(seed % 7),
                                .time_scale = seed % 5 == 0 ? Time{1} << 37 : 1};
        const Instance instance = test::random_instance(seed, shape);
        const Time lower_bound = makespan_lower_bound(instance);
        const auto search =
            make_search(instance, settings_for(instance, 1 + static_cast<int>(seed % 3)), lower_bound, 1);
        for (const Individual& member : evolved(*search, 1).population) {
            const Schedule schedule = search->schedule(member);
            ASSERT_EQ(broken_rules(instance, schedule), std::vector<std::string>{}) << seed;
            ASSERT_EQ(schedule.makespan(), member.score.makespan) << seed;
            ASSERT_GE(member.score.makespan, lower_bound) << seed;
        }
    }
}

TEST(Memetic, DependsNeitherOnThreadsNorOnOtherIslands) {
    const Instance instance = shipped("ragged-12x50");
    const Island alone = evolved(*make_search(instance, settings_for(instance, 4), 0, 1), 2);
    Island first;
    Island second;
    second.index = 1;
    const auto search = make_search(instance, settings_for(instance, 4), 0, 3);
    while (first.generation < 2) search->advance(std::array{&second, &first}, never);
    EXPECT_EQ(first, alone);
    EXPECT_NE(second.population, alone.population);
}

TEST(Memetic, AHaltLeavesTheIslandUntouched) {
    const Instance instance = shipped("plants-20x86");
    const auto search = make_search(instance, settings_for(instance, 4), 0, 2);
    const Island before = evolved(*search, 0);
    Island island = before;
    std::atomic<int> polls = 0;
    const Advance advance = search->advance(std::array{&island}, [&] { return ++polls > 4; });
    EXPECT_TRUE(advance.halted);
    EXPECT_EQ(island, before);
}

TEST(Memetic, AHaltBeforeTheFoundersStillGivesASchedule) {
    const Instance instance = shipped("plants-20x86");
    const auto search = make_search(instance, settings_for(instance, 4), 0, 2);
    Island island;
    const Advance advance = search->advance(std::array{&island}, [] { return true; });
    EXPECT_EQ(island, Island{});
    ASSERT_TRUE(advance.unfinished_best);
    EXPECT_EQ(broken_rules(instance, search->schedule(*advance.unfinished_best)), std::vector<std::string>{});
}

TEST(Memetic, AFailureOnAnyThreadReachesTheCaller) {
    const Instance instance = shipped("plants-20x86");
    const auto search = make_search(instance, settings_for(instance, 4), 0, 3);
    Island island;
    std::atomic<int> polls = 0;
    const Halt failing = [&] { return ++polls == 5 ? throw std::runtime_error("lost") : false; };
    EXPECT_THROW(search->advance(std::array{&island}, failing), std::runtime_error);
}

TEST(Memetic, FoundersAreNoWorseThanTheScheduleToStartFrom) {
    const Instance instance = shipped("plants-10x43");
    SearchSettings settings = settings_for(instance, 2);
    const auto first = make_search(instance, settings, 0, 1);
    const Individual good = evolved(*first, 5).best;
    ASSERT_GT(evolved(*first, 0).best.score.makespan, good.score.makespan);
    settings.start_from = first->schedule(good);
    EXPECT_LE(evolved(*make_search(instance, settings, 0, 1), 0).best.score.makespan, good.score.makespan);
}

}  // namespace
}  // namespace isleplan
