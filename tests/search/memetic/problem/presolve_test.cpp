#include "search/memetic/problem/presolve.hpp"

#include <gtest/gtest.h>

#include <stdexcept>

#include "isleplan/model/builder.hpp"
#include "model/bounds/lower_bound.hpp"
#include "search/memetic/problem/solution.hpp"
#include "support/brute_force.hpp"
#include "support/evolved.hpp"
#include "support/job_shop_spec.hpp"
#include "support/random_orders.hpp"
#include "support/random_schedule.hpp"

namespace isleplan::memetic {
namespace {

using test::job_shop_spec;

Features features_left(const InstanceSpec& spec, Objective objective = Objective::makespan) {
    return presolve(build_instance(spec), objective).features;
}

/// Adds what cannot matter: an idle machine ahead of the others, and an idle plant, each with transport.
InstanceSpec with_idle_machines(InstanceSpec spec) {
    std::vector<std::string>& machines = spec.plants[0].machines;
    machines.insert(machines.begin(), "idle");
    std::vector<std::vector<Time>> transport(machines.size(), std::vector<Time>(machines.size(), 0));
    transport[0][1] = transport[1][0] = transport[2][2] = 7;
    spec.plants[0].transport = transport;
    spec.plants.push_back({"far", {"also idle"}, 3});
    spec.plant_transport = 500;
    spec.setup.by_machine = {{"idle", 9}};
    return spec;
}

TEST(Presolve, DropsIdleMachinesAndTheirTables) {
    const InstanceSpec plain = job_shop_spec(4, 3);
    EXPECT_EQ(features_left(plain), (Features{Feature::machines, Feature::routes}));
    const Reduction left = presolve(build_instance(with_idle_machines(plain)), Objective::makespan);
    EXPECT_EQ(left.features, features_left(plain));
    EXPECT_EQ(left.machines, (std::vector{1, 2, 3}));
}

TEST(Presolve, KeepsATableOnceAnEntryCanBeUsed) {
    InstanceSpec spec = job_shop_spec(4, 3);
    spec.setup = {.families = {{"made", "unmade"}}, .times = {{0, 5}, {5, 5}}};
    for (PartSpec& part : spec.parts) {
        for (OperationSpec& operation : part.operations) operation.family = "made";
    }
    EXPECT_FALSE(features_left(spec).has(Feature::setups));
    spec.setup.initial = {{"M1", "unmade"}};
    EXPECT_TRUE(features_left(spec).has(Feature::setups));
    spec.plants[0].transport = 1;
    EXPECT_TRUE(features_left(spec).has(Feature::transport));
}

TEST(Presolve, DropsAnAlternativeOnlyIfItEndsAfterAllOthersCould) {
    InstanceSpec spec{.plants = {{"plant", {"quick", "slow"}}},
                      .parts = {{.name = "a", .operations = {{"1", {{"quick", 4}, {"slow", 10}}}}},
                                {.name = "b", .operations = {{"2", {{"quick", 6}}}}}}};
    EXPECT_TRUE(features_left(spec).has(Feature::alternatives));
    spec.available_from = {{"slow", 1}};
    EXPECT_FALSE(features_left(spec).has(Feature::alternatives));
    EXPECT_FALSE(features_left(spec).has(Feature::machines));
}

TEST(Presolve, DropsADueDateOnlyIfItCannotBeMissed) {
    InstanceSpec spec{.plants = {{"plant", {"m"}}},
                      .parts = {{.name = "a", .operations = {{"1", {{"m", 4}}}}, .due = 10},
                                {.name = "b", .operations = {{"2", {{"m", 6}}}}}}};
    EXPECT_FALSE(features_left(spec, Objective::tardiness).has(Feature::weighted_sum));
    spec.parts[0].due = 9;
    EXPECT_TRUE(features_left(spec, Objective::tardiness).has(Feature::weighted_sum));
}

/// One alternative in three is up to 50 times as slow.
Instance with_slow_alternatives(Instance instance, std::uint64_t seed) {
    Random random{seed, 9};
    for (Operation& operation : instance.operations) {
        for (Alternative& one : operation.alternatives)
            one.unit_time *= random.below(3) == 0 ? random.between(1, 50) : 1;
    }
    return instance;
}

TEST(Presolve, LeavesAnOptimum) {
    int reduced = 0;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        const Instance instance = with_slow_alternatives(test::random_orders(seed, test::tiny), seed);
        const Objective objective = test::all_objectives.at(seed % test::all_objectives.size());
        const Time horizon = presolve(instance, objective).horizon;
        Instance left = instance;
        for (Operation& operation : left.operations) {
            std::erase_if(operation.alternatives,
                          [&](Alternative one) { return !ends_by(instance, operation, one, horizon); });
        }
        if (left == instance) continue;
        ++reduced;
        ASSERT_EQ(test::brute_force_optimum(left, objective), test::brute_force_optimum(instance, objective)) << seed;
    }
    EXPECT_GT(reduced, 20);
}

TEST(Presolve, AScheduleOnDroppedAlternativesStillGivesASolutionOfItsScore) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        const Instance instance = with_slow_alternatives(test::random_orders(seed), seed);
        const Objective objective = test::all_objectives.at(seed % test::all_objectives.size());
        const Problem problem(instance, objective);
        const Individual left =
            individual_of(problem, scored(problem, solution_of(problem, test::random_schedule(instance, seed))));
        ASSERT_EQ(score_of(instance, earliest_schedule(instance, order_of(left), left.machine), objective), left.score)
            << seed;
    }
}

Individual best_after_two_generations(const InstanceSpec& spec, Objective objective) {
    const Instance instance = build_instance(spec);
    const auto search = make_search(instance, defaults_of(Algorithm::memetic, instance, objective).settings,
                                    score_lower_bound(instance, objective), 1);
    return test::evolved(*search, 2).best;
}

TEST(Presolve, WhatCannotMatterChangesNoSchedule) {
    const InstanceSpec plain = job_shop_spec(12, 10);
    InstanceSpec padded = with_idle_machines(plain);
    padded.parts[3].due = 1'000'000;
    padded.parts[5].operations[2].times.emplace_back("idle", 1'000'000);
    const Individual expected = best_after_two_generations(plain, Objective::makespan);
    const Individual found = best_after_two_generations(padded, Objective::tardiness);
    EXPECT_EQ(found.priority, expected.priority);
    EXPECT_EQ(found.score, Score(0, expected.score.makespan));
}

TEST(Features, OneThatIsNotSupportedIsAnError) {
    EXPECT_NO_THROW(require_support({Feature::setups}, {Feature::setups, Feature::routes}, "a kernel"));
    EXPECT_THROW(require_support({Feature::setups, Feature::choices}, {Feature::setups}, "a kernel"), std::logic_error);
}

}  // namespace
}  // namespace isleplan::memetic
