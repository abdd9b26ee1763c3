#include "model/bounds/lower_bound.hpp"

#include <gtest/gtest.h>

#include "support/brute_force.hpp"

namespace isleplan {
namespace {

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
