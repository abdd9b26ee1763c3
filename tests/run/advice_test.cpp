#include "run/output/advice.hpp"

#include <gmock/gmock.h>

#include "isleplan/model/generator.hpp"
#include "run/output/forecast.hpp"
#include "run/resources/core_shares.hpp"
#include "run/resources/memory.hpp"
#include "support/input_faults.hpp"

namespace isleplan {
namespace {

using test::fault_of;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Optional;

TEST(CoreShares, SplitEachCoreAmongTheRanksOfItsHost) {
    const std::vector<int> six{0, 1, 2, 3, 4, 5};
    const std::vector<RankResources> resources{{"a", six}, {"a", six}, {"a", six},       {"b", six},
                                               {"c", {0}}, {"c", {0}}, {"c", {1, 2, 3}}, {"d", six, 2.5}};
    EXPECT_THAT(core_shares(resources), ElementsAre(2, 2, 2, 6, 1, 1, 3, 2));
}

TEST(CoreShares, CrowdingNamesTheCure) {
    const auto warning = [](const std::vector<RankResources>& resources) { return crowding_warning(resources); };
    EXPECT_EQ(warning({{"a", {0, 1}, 0, 2}, {"a", {2, 3}, 0, 2}}), std::nullopt);
    EXPECT_THAT(warning({{"a", {0}, 0, 4}}), Optional(HasSubstr("--bind-to none or --map-by slot:PE=4")));
    EXPECT_THAT(warning({{"a", {0, 1}, 0, 2}, {"a", {0, 1}, 0, 2}}), Optional(HasSubstr("fewer ranks")));
}

TEST(Advice, TellsOfIdleRanksAndThreads) {
    EXPECT_THAT(idleness_warnings(4, 2, 8, 4, false), IsEmpty());
    EXPECT_THAT(idleness_warnings(5, 2, 9, 4, false), ElementsAre(HasSubstr("1 of a rank's 9 threads")));
    EXPECT_THAT(idleness_warnings(2, 5, 1, 4, false), ElementsAre(HasSubstr("3 of 5 ranks")));
    EXPECT_THAT(idleness_warnings(4, 1, 20, 16, true),
                ElementsAre(HasSubstr("more ranks in their place, with --threads 16")));
}

TEST(Advice, TellsOfWaitingOnlyAmongRanksThatHaveAnIsland) {
    const std::vector<RankTime> times{{.search = 9, .waiting = 1}, {.search = 3, .waiting = 7}, {.waiting = 10}};
    EXPECT_EQ(waiting_warning(times, 2), std::nullopt);
    EXPECT_THAT(waiting_warning(times, 3), Optional(HasSubstr("60%")));
}

TEST(Memory, TheRankThatSavesNeedsRoomForEveryIsland) {
    const Instance instance = generate_instance({.parts = 200});
    const ResolvedOptions resolved = resolve_options(instance, {{"algorithm", "ga"}, {"islands", 1000}});
    EXPECT_NO_THROW(check_memory(instance, resolved, 1, {.ranks = 100}, 100e6));
    EXPECT_THAT(fault_of([&] { check_memory(instance, resolved, 0, {.ranks = 100}, 100e6); }),
                HasSubstr("--population 100"));
}

TEST(Memory, CountsTheTablesAndEachThreadsGraph) {
    const Instance instance = generate_instance({.parts = 2000});
    const ResolvedOptions resolved = resolve_options(instance, {{"islands", 1}});
    EXPECT_GT(bytes_needed(instance, resolved, 0, {}), 10 * population_bytes(instance, resolved));
    EXPECT_NO_THROW(check_memory(instance, resolved, 0, {.threads = 2}, 30e6));
    EXPECT_THAT(fault_of([&] { check_memory(instance, resolved, 0, {.threads = 64}, 30e6); }),
                HasSubstr("--threads 64"));
}

TEST(Forecast, TheTimeLimitLeavesRoomForALongStartUpAndALargeSave) {
    const Instance instance = generate_instance({.parts = 200});
    const Options options{{"algorithm", "ga"}, {"time-limit", 10}};
    const ResolvedOptions small = resolve_options(instance, options);
    EXPECT_EQ(seconds_for_search(instance, small, 0.05), 10);
    EXPECT_NEAR(seconds_for_search(instance, small, 3), 7.1, 0.01);
    EXPECT_EQ(seconds_for_search(instance, small, 20), 0);
    EXPECT_NEAR(seconds_for_search(instance, resolve_options(instance, options, 1000), 0.1), 6.5, 0.1);
}

TEST(Forecast, SetsTimeAsideForTheScheduleOfALargeInstance) {
    const Instance instance = generate_instance({.parts = 5'000});
    const ResolvedOptions resolved = resolve_options(instance, {{"time-limit", 10}});
    EXPECT_NEAR(seconds_for_search(instance, resolved, 1), 9.05, 0.01);
}

TEST(Forecast, TakesThePaceOfThisLegAndTheNearestBudget) {
    const Progress first{.generation = 100, .evaluations = 1000, .best = {}, .seconds = 50};
    const Progress now{.generation = 120, .evaluations = 1400, .best = {9, 9}, .improved_at = 110, .seconds = 60};
    Budget budget;
    EXPECT_EQ(forecast(first, now, budget).evaluations_per_second, 40);
    EXPECT_EQ(forecast(first, now, budget).seconds_left, std::nullopt);
    budget.generations = 200;
    EXPECT_EQ(forecast(first, now, budget).seconds_left, 40);
    budget.seconds = 90;
    EXPECT_EQ(forecast(first, now, budget).seconds_left, 30);
    budget.evaluations = 2200;
    EXPECT_EQ(forecast(first, now, budget).seconds_left, 20);
    budget.stall = 20;
    EXPECT_EQ(forecast(first, now, budget).seconds_left, 5);
}

}  // namespace
}  // namespace isleplan
