#include "search/memetic/founders/founder.hpp"
#include "model/timetable.hpp"

#include <gtest/gtest.h>

#include "isleplan/model/builder.hpp"
#include "isleplan/model/checker.hpp"
#include "isleplan/model/generator.hpp"
#include "search/memetic/founders/balance.hpp"
#include "search/memetic/founders/dispatch_queue.hpp"
#include "search/memetic/founders/paced_order.hpp"
#include "support/evolved.hpp"
#include "support/job_shop_spec.hpp"
#include "support/random_orders.hpp"

namespace isleplan::memetic {
namespace {

constexpr Founding with_ample_grace{.grace = std::chrono::hours(1)};

const Halt always = [] { return true; };

void expect_valid_and_scored(const Problem& problem, const std::optional<ScoredSolution>& built, Objective objective) {
    ASSERT_TRUE(built);
    const Individual individual = individual_of(problem, *built);
    const Schedule schedule = earliest_schedule(problem.instance(), order_of(individual), individual.machine);
    EXPECT_EQ(broken_rules(problem.instance(), schedule), std::vector<std::string>{});
    EXPECT_EQ(score_of(problem.instance(), schedule, objective), built->score);
}

TEST(Founders, TheSimulationFollowsTheTimingRule) {
    for (std::uint64_t seed = 0; seed < 200 * test::all_objectives.size() && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = test::random_orders(seed);
        const Objective objective = test::all_objectives.at(seed / 200);
        const Problem problem(instance, objective);
        Random random{seed};
        const Skipped skipped = skipped_by(instance, test::random_picks(instance, random));
        DispatchRule rule{.by_due_dates = is_weighted_sum(objective), .shares_queues = seed % 3 == 0};
        expect_valid_and_scored(problem, simulate(problem, rule, skipped, {}, random, test::never), objective);
        expect_valid_and_scored(problem, simulate_to_the_end(problem, rule, skipped, random, always), objective);
        rule.duration_weight = rule.backlog_weight = rule.setup_weight = 2;
        const std::vector<MachineId> machines =
            balanced_machines(problem, skipped, seed % 4 < 2 ? Grain::parts : Grain::operations, random, test::never);
        expect_valid_and_scored(problem, simulate(problem, rule, skipped, machines, random, test::never), objective);
    }
}

TEST(Founders, TheFirstHearsAHaltInALargeShopAndIsStillWhole) {
    const Instance instance = generate_instance({.parts = 30'000});
    const Problem problem(instance, Objective::makespan);
    Random random{1};
    int polls = 0;
    const ScoredSolution hasty = first_founder(problem, {.grace = {}}, {}, random, [&] { return ++polls > 100; });
    expect_valid_and_scored(problem, hasty, Objective::makespan);
    // A whole simulation has a poll for every 500 operations.
    EXPECT_LT(polls, 110);
    polls = 0;
    const ScoredSolution whole = first_founder(problem, with_ample_grace, {}, random, [&] { return ++polls > 0; });
    EXPECT_GT(polls, instance.operation_count() / 600);
    EXPECT_LT(whole.score, hasty.score);
}

TEST(Founders, AQueueGivesTheLeastLeewayAtAnyMoment) {
    Random random{1};
    const std::vector<Mode> modes(2'000);
    DispatchQueue queue;
    std::vector<DispatchQueue::Entry> waiting;
    Time now = 0;
    for (const Mode& mode : modes) {
        waiting.push_back({&mode, {100 * random.share(), 20'000 * random.share(), 0.1 + random.share()}});
        queue.add(waiting.back());
        while (!waiting.empty() && random.chance(&mode < &modes[700] ? 0.1 : 0.6)) {
            now += random.below(20);
            const auto least = std::ranges::min_element(
                waiting, {}, [&](const auto& one) { return one.leeway.at(static_cast<double>(now)); });
            ASSERT_EQ(&queue.take(now, 1, [](const Mode& /*mode*/) { return 0.0; }), least->mode);
            waiting.erase(least);
        }
        ASSERT_EQ(queue.empty(), waiting.empty());
    }
}

/// Parts of one operation on like machines.
Instance long_queue(int parts, int machines) {
    Random random{static_cast<std::uint64_t>(machines)};
    InstanceSpec spec = test::job_shop_spec(0, machines);
    for (int part = 0; part < parts; ++part) {
        OperationSpec operation{.name = std::to_string(part)};
        const Time time = random.between<Time>(1, 100);
        for (const std::string& machine : spec.plants[0].machines) operation.times.emplace_back(machine, time);
        spec.parts.push_back({.name = operation.name,
                              .operations = {operation},
                              .due = random.below(Time{40} * parts / machines),
                              .weight = random.between(1, 10)});
    }
    return build_instance(spec);
}

/// The weighted modified due date rule, plainly. Of equal parts it takes the first.
Time tardiness_by_the_rule(const Instance& instance) {
    std::vector<Time> free(instance.machine_count(), 0);
    std::vector<Part> left = instance.parts;
    const auto time_of = [&](const Part& part) {
        return instance.operations[part.first_operation].alternatives[0].unit_time;
    };
    Time sum = 0;
    while (!left.empty()) {
        Time& now = *std::ranges::min_element(free);
        const auto next = std::ranges::min_element(left, {}, [&](const Part& part) {
            return static_cast<double>(std::max(time_of(part), *part.due - now)) / static_cast<double>(part.weight);
        });
        now += time_of(*next);
        sum += next->weight * std::max<Time>(now - *next->due, 0);
        left.erase(next);
    }
    return sum;
}

TEST(Founders, TheFirstIsNoWorseThanThePlainRuleOnALongQueueEvenAfterAHalt) {
    for (const int machines : {1, 4}) {
        const Instance instance = long_queue(1'000, machines);
        Random random{1};
        const Problem problem(instance, Objective::tardiness);
        EXPECT_LE(first_founder(problem, with_ample_grace, {}, random, always).score.value,
                  tardiness_by_the_rule(instance))
            << machines;
    }
}

TEST(Founders, PartsWithoutADueDateComeLastByLeastWork) {
    const Instance instance = build_instance({.plants = {{"plant", {"m"}}},
                                              .parts = {{.name = "long", .operations = {{"0", {{"m", 9}}}}},
                                                        {.name = "short", .operations = {{"1", {{"m", 0}}}}},
                                                        {.name = "due", .operations = {{"2", {{"m", 20}}}}, .due = 21},
                                                        {.name = "middle", .operations = {{"3", {{"m", 5}}}}}}});
    Random random{1};
    const Problem problem(instance, Objective::tardiness);
    EXPECT_EQ(first_founder(problem, with_ample_grace, {}, random, always).solution.order, (std::vector{2, 1, 3, 0}));
}

TEST(Founders, AHaltEndsTheBuildingOfOne) {
    const Instance instance = build_instance(test::job_shop_spec(50, 50));
    const Problem problem(instance);
    Random random{1};
    int polls = 0;
    EXPECT_FALSE(simulate(problem, {}, Skipped(instance.operations.size()), {}, random, [&] { return ++polls == 3; }));
    EXPECT_FALSE(random_founder(problem, {}, 0, random, always));
}

TEST(Founders, WherePlantsAreFarApartEachPartStaysInOne) {
    const Instance instance = generate_instance({.parts = 30, .shape = "far-twins"});
    const Problem problem(instance);
    Random random{1};
    const std::optional<ScoredSolution> founder = random_founder(problem, {}, 0, random, test::never);
    ASSERT_TRUE(founder);
    EXPECT_EQ(plant_moves(problem, founder->solution), 0);
}

TEST(Founders, APacedOrderKeepsTheRoutes) {
    const Instance instance = build_instance(test::job_shop_spec(56, 56));
    const Problem problem(instance);
    expect_valid_and_scored(problem, paced_solution(problem, 0, test::never), Objective::makespan);
}

}  // namespace
}  // namespace isleplan::memetic
