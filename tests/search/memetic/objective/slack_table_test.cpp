#include "search/memetic/objective/slack_table.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "search/memetic/objective/sum_costs.hpp"
#include "support/random_orders.hpp"
#include "support/random_schedule.hpp"

namespace isleplan::memetic {
namespace {

/// The plain version: what the sum gains when the graph is timed again with two operations held back.
Time gain_by_timing_again(const Graph& graph, std::array<OperationId, 2> held, std::array<Time, 2> starts) {
    const Problem& problem = graph.problem();
    ByOperation<Time> delay(problem.operation_count());
    Time sum = 0;
    for (const OperationId operation : graph.unsorted_solution().order) {
        if (!graph.holds(operation)) continue;
        Time start = 0;
        for (const Axis axis : {on_machine, in_route}) {
            start = std::max(start, graph.head_via(axis, operation) + delay[graph.previous(axis, operation)]);
            if (held.at(axis) == operation) start = std::max(start, starts.at(axis));
        }
        delay[operation] = start - graph.head(operation);
        if (graph.next(in_route, operation) != none) continue;
        sum += problem.cost(problem.part(operation)).at(graph.end(operation) + delay[operation]);
    }
    return sum - sum_score(graph).value;
}

void expect_exact_costs(std::uint64_t seed) {
    const Instance instance = test::random_orders(seed, {.parts = seed % 4 == 0 ? 70 : 8});
    const Problem problem(instance, seed % 3 == 0 ? Objective::flow_time : Objective::tardiness);
    // Longer durations are rounded to a coarser tick.
    if (problem.mean_duration() >= 256) return;
    const Solution solution = solution_of(test::random_schedule(instance, seed));
    Graph graph(problem, {});
    graph.load(solution);
    std::vector<Time> due(problem.part_count());
    for (PartId part = 0; part < problem.part_count(); ++part) due[part] = problem.cost(part).due;
    SlackTable table(graph, 256);
    table.refresh(due, 0, graph.makespan());
    Random random{seed};
    for (int turn = 0; turn < 20; ++turn) {
        const std::array held{random.one_of(solution.order), random.one_of(solution.order)};
        const std::array starts{graph.head(held[0]) + random.between(-50, 300),
                                graph.head(held[1]) + random.between(-50, 300)};
        ASSERT_EQ(table.cost_of_delays(held, starts), gain_by_timing_again(graph, held, starts)) << seed;
    }
}

TEST(SlackTable, PricesDelaysAsTimingAgainDoesOnEveryVectorTarget) {
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        SCOPED_TRACE(hwy::TargetName(target));
        for (std::uint64_t seed = 0; seed < 100 && !HasFailure(); ++seed) expect_exact_costs(seed);
    }
    hwy::SetSupportedTargetsForTest(0);
}

}  // namespace
}  // namespace isleplan::memetic
