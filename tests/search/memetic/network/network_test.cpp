#include <gtest/gtest.h>

#include "isleplan/model/checker.hpp"
#include "search/memetic/network/objective/makespan_costs.hpp"
#include "search/memetic/network/objective/sum_costs.hpp"
#include "search/memetic/network/repair.hpp"
#include "search/memetic/network/ruins.hpp"
#include "search/memetic/network/share_out.hpp"
#include "support/evolved.hpp"
#include "support/old_plans.hpp"
#include "support/random_factory.hpp"

namespace isleplan::memetic::network {
namespace {

using Messages = std::vector<std::string>;

/// The network must have the plain timetable's times, and the deadlines and work of a new one.
void expect_exact_network(const Remainder& left, const Network& network, NetworkOptions options) {
    const Problem& problem = network.problem();
    const Solution solution = network.solution();
    const Schedule schedule =
        left.source_schedule(solution.order, individual_of(problem, {solution}).machine, solution.worker);
    ASSERT_EQ(broken_rules(left.source(), schedule), Messages{});
    ASSERT_EQ(network.score(), left.score_of(schedule));
    const Network fresh(network.rules(), solution, options);
    ASSERT_EQ(network.work(), fresh.work());
    for (const OperationId id : solution.order) {
        ASSERT_EQ(network.start(id), schedule.bookings[left.in_source(id)].start);
        ASSERT_EQ(network.times(id).end, schedule.bookings[left.in_source(id)].end);
        ASSERT_EQ(network.times(id).arrival, fresh.times(id).arrival);
        if (!options.has_deadlines || network.target() != fresh.target()) continue;
        ASSERT_EQ(network.deadline(id), fresh.deadline(id));
    }
}

/// Returns how many moves were accepted.
int expect_exact_network_moves(const Instance& instance, std::uint64_t seed) {
    const OldPlan old_plan = test::plan_of(instance, test::random_schedule(instance, seed + seed % 7));
    const bool counts_changes = seed % 5 < 2 && !Remainder(instance, Objective::flow_time).skips_options();
    const Remainder left(instance, Objective::flow_time,
                         counts_changes ? ChangeCost{3, old_plan.places} : ChangeCost{});
    if (left.instance().parts.empty()) return 0;
    const Problem problem(left);
    const Rules rules(problem);
    const NetworkOptions options{.has_deadlines = seed % 2 == 0, .move_work = seed % 4 == 0 ? 7 : 0};
    Network network(rules, solution_of(problem, left.from_source(test::random_schedule(instance, seed))), options);
    Random random{seed};
    Effort effort({}, test::never);
    MakespanCosts by_makespan(network, 0.1, network.makespan(), random, effort);
    SumCosts by_sum(network, random, effort);
    Costs& costs = options.has_deadlines ? static_cast<Costs&>(by_makespan) : by_sum;
    const double branch = problem.has(Feature::choices) ? 2 : 0;
    const RuinMix mix{.cluster = 3, .branch = branch, .parts = 1, .plants = 1, .campaign = 1, .growth_rate = 0.5};
    Ruins ruins{{network, costs, mix, random, effort}};
    int accepted = 0;
    for (int turn = 0; turn < 25 && !testing::Test::HasFailure(); ++turn) {
        Ruin ruin;
        ruins.draw(ruin);
        accepted += Repair(network, costs, random, effort).attempt(ruin, costs.begin_turn(0.5, 0.5)) ? 1 : 0;
        expect_exact_network(left, network, options);
    }
    return accepted;
}

TEST(Network, MovesKeepItExact) {
    int accepted = 0;
    for (std::uint64_t seed = 0; seed < 240 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        accepted += expect_exact_network_moves(test::random_factory(seed, {.parts = 8}), seed);
    }
    EXPECT_GT(accepted, 500);
}

InstanceSpec shop_with_like_workers(int workers) {
    InstanceSpec spec{.plants = {{.name = "shop", .machines = {"a", "b", "c", "d"}}}};
    for (int worker = 0; worker < workers; ++worker)
        spec.workers.push_back({"w" + std::to_string(worker), spec.plants.front().machines});
    for (int part = 0; part < 12; ++part) {
        const std::vector<std::string>& machines = spec.plants.front().machines;
        spec.parts.push_back({.name = "p" + std::to_string(part),
                              .operations = {{.name = "one", .times = {{machines[part % 4], 3 + part}}, .setup = 2},
                                             {.name = "two", .times = {{machines[part % 3], 5}}, .after = {"one"}}}});
    }
    return spec;
}

TEST(Network, APoolHasOneModeHoweverLargeItIs) {
    const Instance instance = build_instance(shop_with_like_workers(50));
    const Remainder left(instance, Objective::makespan);
    const Problem problem(left);
    const Rules rules(problem);
    EXPECT_EQ(rules.modes(0).size(), 1);
    EXPECT_EQ(rules.pool(17).size(), 50);
    EXPECT_EQ(rules.capacity(), 4);
}

TEST(Network, SharingOutAPoolChangesWorkersAndDelaysNothing) {
    const Instance instance = build_instance(shop_with_like_workers(3));
    const Remainder left(instance, Objective::makespan);
    const Problem problem(left);
    const Rules rules(problem);
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        const Network before(rules, solution_of(problem, test::random_schedule(instance, seed)));
        Random random{seed};
        const Network after(rules, shared_out(before, random));
        EXPECT_NE(after.unsorted_solution().worker, before.unsorted_solution().worker);
        for (OperationId id = 0; id < problem.operation_count(); ++id) EXPECT_LE(after.start(id), before.start(id));
    }
}

}  // namespace
}  // namespace isleplan::memetic::network
