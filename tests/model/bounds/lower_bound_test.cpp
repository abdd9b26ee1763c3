#include "model/bounds/lower_bound.hpp"

#include <gtest/gtest.h>

#include "support/brute_force.hpp"
#include "support/random_orders.hpp"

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

}  // namespace
}  // namespace isleplan
