#include "search/memetic/founders/founder.hpp"

#include <gtest/gtest.h>

#include "isleplan/model/checker.hpp"
#include "model/timing.hpp"
#include "search/memetic/founders/balance.hpp"
#include "search/memetic/founders/paced_order.hpp"
#include "support/evolved.hpp"
#include "support/random_job_shop.hpp"
#include "support/random_orders.hpp"

namespace isleplan::memetic {
namespace {

void expect_valid_and_scored(const Instance& instance, const ScoredSolution& built, Objective objective) {
    const Schedule schedule = earliest_schedule(instance, built.solution.order, built.solution.machine);
    EXPECT_EQ(broken_rules(instance, schedule), std::vector<std::string>{});
    EXPECT_EQ(score_of(instance, schedule, objective), built.score);
}

TEST(Founders, DispatchFollowsTheTimingRule) {
    for (std::uint64_t seed = 0; seed < 200 * test::all_objectives.size() && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = test::random_orders(seed);
        const Objective objective = test::all_objectives.at(seed / 200);
        const Problem problem(instance, objective);
        Random random{seed};
        const Skipped skipped = skipped_by(instance, test::random_picks(instance, random));
        expect_valid_and_scored(instance, dispatch(problem, {}, skipped, {}, random), objective);
        const std::vector<MachineId> machines = balanced_machines(problem, skipped, random);
        expect_valid_and_scored(instance, dispatch(problem, {2, 1, 3, 0.5}, skipped, machines, random), objective);
    }
}

TEST(Founders, TheFirstIsNoWorseThanThePlainRuleEvenAfterAHalt) {
    const Halt always = [] { return true; };
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        const Instance instance = test::random_job_shop(seed, {.parts = 12});
        const Problem problem(instance);
        Random random{seed};
        const Score plain = dispatch(problem, {}, Skipped(instance.operations.size()), {}, random).score;
        EXPECT_LE(make_founder(problem, {}, 0, 0, {}, random, seed % 2 == 0 ? always : test::never).score, plain)
            << seed;
    }
}

TEST(Founders, APacedOrderKeepsTheRoutes) {
    for (std::uint64_t seed = 0; seed < 100 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = test::random_job_shop(seed, {.parts = 8, .plants = 1});
        const auto paced = paced_solution(Problem(instance), 0, test::never);
        ASSERT_TRUE(paced);
        expect_valid_and_scored(instance, *paced, Objective::makespan);
    }
}

}  // namespace
}  // namespace isleplan::memetic
