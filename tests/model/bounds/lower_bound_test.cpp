#include "model/bounds/lower_bound.hpp"

#include <gtest/gtest.h>

#include "model/bounds/known_bounds.hpp"
#include "support/brute_force.hpp"
#include "support/random_factory.hpp"

namespace isleplan {
namespace {

Time makespan_lower_bound(const Instance& instance) {
    return score_lower_bound(instance, Objective::makespan).makespan;
}

/// One plant without setups or transport. Each part is a chain, given as its operations' alternatives.
Instance shop(int machines, const std::vector<std::vector<std::vector<Alternative>>>& chains) {
    Instance instance;
    instance.families = {"all"};
    instance.plants.push_back({"plant", 0, machines, Table()});
    instance.machines.resize(machines);
    for (const auto& chain : chains) {
        const Part part{"part", 1, 1, 0, instance.operation_count(), static_cast<int>(chain.size())};
        for (const std::vector<Alternative>& alternatives : chain) {
            Operation operation{"operation", instance.part_count(), 0, alternatives, {}};
            const OperationId id = instance.operation_count();
            if (id > part.first_operation) operation.after = {id - 1};
            instance.operations.push_back(operation);
        }
        instance.parts.push_back(part);
    }
    return instance;
}

TEST(LowerBound, NeverExceedsTheOptimum) {
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        const Instance instance = test::random_instance(seed, seed % 3 == 0 ? test::one_tiny_part : test::tiny);
        ASSERT_LE(makespan_lower_bound(instance), test::brute_force_optimum(instance)) << seed;
    }
}

TEST(LowerBound, NeverExceedsTheOptimumOfAnyObjective) {
    ASSERT_EQ(test::all_objectives.size(), objective_names().size());

    constexpr test::Shape crowded{.parts = 5, .operations_per_part = 1, .plants = 1, .machines_per_plant = 2};
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        const Instance instance = test::random_orders(seed, seed % 5 < 2 ? crowded : test::tiny);
        for (const Objective objective : test::all_objectives) {
            ASSERT_LE(score_lower_bound(instance, objective).value,
                      test::brute_force_optimum(instance, objective).value)
                << seed << ' ' << objective_name(objective);
        }
    }
}

/// Few machines make the bounds of loads and prices the ones that count, and long times make the grid coarse.
TEST(LowerBound, NeverExceedsTheOptimumOfACrowdedFactory) {
    constexpr std::array<test::Shape, 3> shapes{
        {{.parts = 5, .operations_per_part = 1, .plants = 1, .machines_per_plant = 2},
         {.parts = 3, .operations_per_part = 2, .plants = 1, .machines_per_plant = 2, .alternatives = 1},
         {.parts = 6, .operations_per_part = 1, .plants = 1, .machines_per_plant = 1, .time_scale = 1'000'003}}};
    int met = 0;
    for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
        const test::Shape& shape = shapes[seed / 8 % shapes.size()];
        const Instance instance = (shape.time_scale > 1 ? test::random_orders : test::random_factory)(seed, shape);
        for (const Objective objective : test::all_objectives) {
            SCOPED_TRACE(testing::Message() << seed << ' ' << objective_name(objective));
            const Score bound = score_lower_bound(instance, objective);
            const Score optimum = test::brute_force_optimum(instance, objective);
            EXPECT_LE(bound.value, optimum.value);
            EXPECT_LE(bound.makespan, optimum.makespan);
            met += bound.value == optimum.value ? 1 : 0;
        }
    }
    EXPECT_GT(met, 300);
}

TEST(LowerBound, CountsWhatAPartIsLateByEvenAlone) {
    Instance instance = shop(2, {{{{0, 4}}, {{1, 5}}}});
    instance.parts[0].due = 7;
    instance.parts[0].weight = 3;
    EXPECT_EQ(score_lower_bound(instance, Objective::tardiness), Score(6, 9));
    EXPECT_EQ(score_lower_bound(instance, Objective::flow_time), Score(27, 9));
}

TEST(LowerBound, CountsTheQueueAtAMachine) {
    const std::vector<std::vector<Alternative>> chain{{{0, 10}}};
    Instance instance = shop(2, {chain, chain, chain});
    for (Part& part : instance.parts) part.due = 15;
    EXPECT_EQ(score_lower_bound(instance, Objective::tardiness).value, 5 + 15);
    EXPECT_EQ(score_lower_bound(instance, Objective::flow_time).value, 10 + 20 + 30);
}

TEST(LowerBound, AddsUpAPartWithoutPrecedences) {
    Instance instance = shop(3, {{{{0, 4}}, {{1, 5}}, {{2, 6}}}});
    for (Operation& operation : instance.operations) operation.after.clear();
    EXPECT_EQ(makespan_lower_bound(instance), 15);
}

TEST(LowerBound, SeesWhatComesBeforeAndAfterABottleneck) {
    const Instance instance = shop(5, {{{{0, 2}}, {{2, 10}}, {{3, 3}}}, {{{1, 2}}, {{2, 10}}, {{4, 3}}}});
    EXPECT_EQ(makespan_lower_bound(instance), 25);
}

TEST(LowerBound, KnowsThatNotAllWorkFitsOnTheFastMachine) {
    const std::vector<std::vector<Alternative>> chain{{{0, 10}, {1, 30}}};
    EXPECT_EQ(makespan_lower_bound(shop(2, {chain, chain, chain, chain})), 30);
}

TEST(LowerBound, CountsSetupsButForTheFirst) {
    const std::vector<std::vector<Alternative>> chain{{{0, 10}}};
    Instance instance = shop(1, {chain, chain, chain});
    instance.setup_times = Table(4);
    EXPECT_EQ(makespan_lower_bound(instance), 38);
}

using Chain = std::vector<std::vector<Alternative>>;

TEST(LowerBound, SeesTheTransportToAndFromAGroupOfMachines) {
    const Chain chain{{{0, 1}}, {{1, 10}, {2, 10}}, {{3, 1}}};
    Instance instance = shop(4, {chain, chain, chain, chain});
    instance.plants[0].transport = Table(100);
    EXPECT_EQ(makespan_lower_bound(instance), 101 + 20 + 101);
}

TEST(LowerBound, SeesTheTransportInEveryOrderOfAFreeRoute) {
    Instance instance = shop(3, {{{{0, 4}}, {{1, 5}}, {{2, 6}}}});
    for (Operation& operation : instance.operations) operation.after.clear();
    instance.plants[0].transport = Table(3, {0, 9, 9, 1, 0, 9, 9, 2, 0});
    EXPECT_EQ(makespan_lower_bound(instance), 15 + 2 + 1);
}

TEST(LowerBound, CountsAChangeToEachFamilyThatAGroupDoesNotBeginWith) {
    Instance instance = shop(2, std::vector<Chain>(8, {{{0, 10}, {1, 10}}}));
    instance.families = {"a", "b", "c", "d"};
    std::vector<Time> changes(16, 100);
    for (const int family : {0, 1, 2, 3}) changes[family * 4 + family] = 0;
    instance.setup_times = Table(4, changes);
    for (Operation& operation : instance.operations) operation.family = operation.part % 4;
    EXPECT_EQ(makespan_lower_bound(instance), 40 + 100);
}

TEST(LowerBound, KnowsThatOnlyOneOperationCanFollowTheNearestOne) {
    Instance instance = shop(1, std::vector<Chain>(4, {{{0, 10}}}));
    instance.families = {"hub", "a", "b", "c"};
    instance.setup_times = Table(4, {0, 1, 1, 1, 50, 0, 50, 50, 50, 50, 0, 50, 50, 50, 50, 0});
    for (Operation& operation : instance.operations) operation.family = operation.part;
    EXPECT_GT(makespan_lower_bound(instance), 120);
    EXPECT_EQ(test::brute_force_optimum(instance), 40 + 1 + 50 + 50);
}

Instance with_one_worker(Instance instance) {
    instance.workers = {{"only"}};
    for (Machine& machine : instance.machines) machine.workers = {0};
    return instance;
}

TEST(LowerBound, CountsTheWorkOfAWorker) {
    const Instance instance = with_one_worker(shop(3, {{{{0, 10}}}, {{{1, 10}}}, {{{2, 10}}}}));
    EXPECT_EQ(makespan_lower_bound(instance), 30);
    EXPECT_GT(score_lower_bound(instance, Objective::flow_time).value, 50);
}

TEST(LowerBound, KnowsThatAWorkerRestsWhileAllOfTheirMachinesAreClosed) {
    Instance instance = with_one_worker(shop(2, {{{{0, 10}}}, {{{1, 10}}}}));
    instance.calendars = {{std::vector{0}, {100, {{0, 12}}}}, {std::vector{1}, {100, {{2, 15}}}}};
    EXPECT_GT(makespan_lower_bound(instance), 100);
}

TEST(LowerBound, LetsAnAssemblyWaitForItsComponents) {
    Instance instance = shop(2, {{{{0, 10}}}, {{{0, 10}}}, {{{1, 5}}}});
    instance.operations[2].needs = {0, 1};
    instance.plants[0].transport = Table(3);
    instance.parts[2].due = 0;
    const Score bound = score_lower_bound(instance, Objective::tardiness);
    EXPECT_EQ(bound.makespan, 20 + 3 + 5);
    EXPECT_GT(bound.value, 10 + 3 + 5);
}

TEST(LowerBound, CountsTheQueueAtAGroupOfMachines) {
    Instance instance = shop(20, std::vector<Chain>(12, {{{0, 10}, {1, 10}}}));
    for (Part& part : instance.parts) part.due = 20;
    constexpr Time optimum = 2 * (10 + 20 + 30 + 40);
    const Time bound = score_lower_bound(instance, Objective::tardiness).value;
    EXPECT_LE(bound, optimum);
    EXPECT_GE(bound, optimum * 9 / 10);
}

/// Its parts are too long to list their routes.
TEST(LowerBound, CountsTheQueueOfLongParts) {
    Chain chain{{{0, 100}, {1, 100}}};
    chain.resize(70, {{2, 0}});
    const Time bound = score_lower_bound(shop(20, std::vector<Chain>(6, chain)), Objective::flow_time).value;
    constexpr Time optimum = 2 * (100 + 200 + 300);
    EXPECT_LE(bound, optimum);
    EXPECT_GE(bound, optimum * 9 / 10);
}

TEST(KnownBounds, TellInstancesAndObjectivesApart) {
    KnownBounds known;
    for (const std::uint64_t seed : {1, 2, 1, 3, 2}) {
        const Instance instance = test::random_orders(seed);
        for (const Objective objective : test::all_objectives)
            EXPECT_EQ(known.of(instance, objective), score_lower_bound(instance, objective));
    }
}

}  // namespace
}  // namespace isleplan
