#pragma once

#include <gtest/gtest.h>

#include <utility>

#include "isleplan/model/checker.hpp"
#include "search/memetic/graph/graph.hpp"
#include "support/random_orders.hpp"
#include "support/random_schedule.hpp"

namespace isleplan::memetic {

/// A graph of a random solution for an instance.
struct Sample {
    explicit Sample(std::uint64_t seed)
        : Sample(test::with_initial_families(
                     test::random_instance(seed, {.time_scale = seed % 5 == 0 ? Time{1} << 38 : 1}), seed),
                 seed) {}
    Sample(Instance given, std::uint64_t seed, Objective aim = Objective::makespan, GraphOptions chosen = {})
        : instance(std::move(given)),
          objective(aim),
          options(std::move(chosen)),
          random{seed},
          graph(problem, solution_of(problem, test::random_schedule(instance, seed)), options) {}

    /// The plain timetable's schedule for `solution`.
    [[nodiscard]] Schedule schedule_of(const Solution& solution) const {
        const Individual individual = individual_of(problem, {solution});
        return earliest_schedule(instance, solution.order, individual.machine);
    }

    /// The graph must hold what the plain timetable gives for its solution, and a fresh graph the same tails and loads.
    void expect_as_if_built_anew() const {
        const Solution solution = graph.solution();
        const Schedule schedule = schedule_of(solution);
        ASSERT_EQ(broken_rules(instance, schedule), std::vector<std::string>{});
        const Graph fresh(problem, solution, options);
        Time work = options.move_work * plant_moves(instance, schedule);
        Time makespan = 0;
        for (const OperationId operation : solution.order) {
            const Booking& booking = schedule.bookings[operation];
            ASSERT_EQ(graph.head(operation), booking.start);
            ASSERT_EQ(graph.tail(operation), fresh.tail(operation));
            ASSERT_EQ(graph.previous(on_machine, operation), fresh.previous(on_machine, operation));
            ASSERT_EQ(graph.previous(in_route, operation), fresh.previous(in_route, operation));
            ASSERT_EQ(graph.load(graph.machine(operation)), fresh.load(graph.machine(operation)));
            work += booking.setup + booking.end - booking.start;
            makespan = std::max(
                makespan, booking.end + (options.deliveries.empty() ? 0 : options.deliveries[problem.part(operation)]));
        }
        ASSERT_EQ(graph.work(), work);
        ASSERT_EQ(graph.makespan(), makespan);
    }

    Instance instance;
    Objective objective;
    GraphOptions options;
    Random random;
    Problem problem{instance, objective};
    Graph graph;
};

}  // namespace isleplan::memetic
