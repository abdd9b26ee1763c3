#include <gtest/gtest.h>

#include <numeric>

#include "search/memetic/tabu/shifts.hpp"
#include "support/graph_sample.hpp"

namespace isleplan::memetic {
namespace {

std::vector<Gap> gaps(const Graph& graph, Axis axis, int line) {
    std::vector<Gap> all{first_gap(graph, axis, line)};
    while (all.back().after != none) all.push_back(next_gap(graph, axis, all.back()));
    return all;
}

bool keeps_precedences(const Graph& graph, OperationId operation, Gap route) {
    for (OperationId other = route.before; other != none; other = graph.previous(in_route, other)) {
        if (graph.problem().must_precede(operation, other)) return false;
    }
    for (OperationId other = route.after; other != none; other = graph.next(in_route, other)) {
        if (graph.problem().must_precede(other, operation)) return false;
    }
    return true;
}

/// Every insertion of an operation that is out which the searches take to be safe.
std::vector<Insertion> safe_insertions(const Graph& graph, OperationId operation) {
    std::vector<Insertion> safe;
    for (const Mode& mode : graph.problem().modes(operation)) {
        for (const Gap route : gaps(graph, in_route, graph.problem().part(operation))) {
            if (!keeps_precedences(graph, operation, route)) continue;
            for (const Gap machine : gaps(graph, on_machine, mode.machine)) {
                if (is_safe_from_cycles(graph, machine, route))
                    safe.push_back(Insertions(graph, mode, route).into(machine));
            }
        }
    }
    return safe;
}

TEST(Problem, LagsEqualTheTimingRule) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        const Sample sample(seed);
        // Without these, the lags are right only between operations that can follow each other.
        if (!sample.problem.has(Feature::transport) && !sample.problem.has(Feature::overlap)) continue;
        const auto alternative = [&](const Mode& mode) {
            return *sample.instance.operations[mode.operation].on(sample.problem.reduction().machines[mode.machine]);
        };
        for (const Mode& from : sample.problem.modes()) {
            for (const Mode& to : sample.problem.modes()) {
                if (sample.problem.part(from.operation) != sample.problem.part(to.operation)) continue;
                const Part& part = sample.instance.part_of(from.operation);
                ASSERT_EQ(sample.problem.timing().arrival(&from, to),
                          lags(sample.instance, part, alternative(from), alternative(to)));
            }
        }
    }
}

TEST(Problem, FollowsPrecedencesThroughOtherOperations) {
    Instance instance = test::random_instance(3, {.parts = 1, .operations_per_part = 200});
    const int count = instance.operation_count();
    ASSERT_GT(count, 64);
    for (OperationId id = 0; id < count; ++id) instance.operations[id].after.assign(id + 2 < count ? 1 : 0, id + 2);
    const Problem problem(instance);
    EXPECT_TRUE(problem.has(Feature::free_routes));
    for (OperationId earlier = 0; earlier < count; ++earlier) {
        for (OperationId later = 0; later < count; ++later) {
            ASSERT_EQ(problem.must_precede(earlier, later), earlier > later && (earlier - later) % 2 == 0);
        }
    }
}

TEST(Graph, SafeInsertionsMakeNoCycleAndScoreAsAFullEvaluation) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        SCOPED_TRACE(seed);
        Sample sample(seed);
        Graph& graph = sample.graph;
        for (int turn = 0; turn < 15; ++turn) {
            const OperationId operation = sample.random.below(sample.problem.operation_count());
            graph.remove(operation);
            graph.refresh();
            const Time work = graph.work();
            const std::vector<Insertion> safe = safe_insertions(graph, operation);
            ASSERT_FALSE(safe.empty());
            const Insertion insertion = safe[sample.random.below(safe.size())];
            graph.insert(insertion.place());
            graph.refresh();
            ASSERT_NO_FATAL_FAILURE(sample.expect_as_if_built_anew());
            ASSERT_EQ(insertion.added_work, graph.work() - work);
            if (sample.problem.timing().setups_are_attached()) continue;
            ASSERT_EQ(insertion.path, graph.head(operation) + graph.tail(operation));
        }
    }
}

/// Shifts a random operation a random way. A swap of neighbours without setups has an exact score.
template <typename Shift>
void expect_sound_shift(Sample& sample, OperationId Gap::*ahead) {
    Graph& graph = sample.graph;
    const OperationId operation = sample.random.below(sample.problem.operation_count());
    Shift shift(graph, operation);
    int steps = 0;
    for (const int most = sample.random.between(1, 3); steps < most && shift.gap().*ahead != none && shift.step();)
        ++steps;
    if (steps == 0) return;
    const Time path = shift.path();
    const Time work = graph.work() + shift.added_work();
    const Place place = shift.place();
    const auto [first, second] = shift.reversed();
    graph.remove(operation);
    graph.insert(place);
    graph.refresh();
    ASSERT_NO_FATAL_FAILURE(sample.expect_as_if_built_anew());
    ASSERT_EQ(graph.work(), work);
    if (steps > 1 || sample.problem.has(Feature::setups)) return;
    ASSERT_EQ(path, std::max(graph.head(first) + graph.tail(first), graph.head(second) + graph.tail(second)));
}

template <bool setups>
void expect_sound_shifts(Sample& sample) {
    expect_sound_shift<ShiftLater<on_machine, setups>>(sample, &Gap::after);
    expect_sound_shift<ShiftEarlier<on_machine, setups>>(sample, &Gap::before);
    expect_sound_shift<ShiftLater<in_route, setups>>(sample, &Gap::after);
    expect_sound_shift<ShiftEarlier<in_route, setups>>(sample, &Gap::before);
}

TEST(Graph, ShiftsMakeNoCycleAndSwapsScoreAsAFullEvaluation) {
    for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        Sample sample(seed);
        for (int turn = 0; turn < 6; ++turn) {
            sample.problem.has(Feature::setups) ? expect_sound_shifts<true>(sample)
                                                : expect_sound_shifts<false>(sample);
        }
    }
}

TEST(LongestPaths, RipplesEqualASweepHoweverEarlyTheyGiveUp) {
    constexpr int count = 60;
    std::vector<OperationId> order(count);
    std::iota(order.begin(), order.end(), 0);
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        Random random{seed};
        LongestPaths heads(count);
        LongestPaths tails(count);
        const std::array<int, 2> strides{random.between(1, 5), random.between(1, 9)};
        const auto draw_arc = [&](Axis axis, OperationId to) {
            const OperationId from = std::max(to - strides[axis], none);
            const Time length = random.below(axis == on_machine ? 20 : 8);
            heads.set_arc(axis, to, from, length);
            if (from != none) tails.set_arc(axis, from, to, length);
        };
        for (const OperationId operation : order) {
            for (const Axis axis : {on_machine, in_route}) draw_arc(axis, operation);
        }
        heads.sweep(order.begin(), order.end());
        for (int changes = 0; changes < 3; ++changes) {
            draw_arc(random.chance(0.5) ? on_machine : in_route, random.below(count));
        }
        LongestPaths swept = heads;
        swept.sweep(order.begin(), order.end());
        while (!heads.is_fresh()) heads.ripple(tails, random.below(count));
        for (const OperationId operation : order) ASSERT_EQ(heads[operation], swept[operation]) << seed;
    }
}

TEST(Graph, FindsWhatRunsAtAMomentAsAWalkDoes) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        Sample sample(test::random_instance(seed, {.parts = 30}), seed);
        const Graph& graph = sample.graph;
        for (int turn = 0; turn < 30; ++turn) {
            const MachineId machine = sample.random.below(sample.problem.machine_count());
            const Time moment = sample.random.between<Time>(-5, graph.makespan() + 5);
            OperationId walked = graph.first(on_machine, machine);
            while (walked != none && graph.end(walked) < moment) walked = graph.next(on_machine, walked);
            ASSERT_EQ(graph.first_ending_from(machine, moment), walked) << seed;
        }
    }
}

}  // namespace
}  // namespace isleplan::memetic
