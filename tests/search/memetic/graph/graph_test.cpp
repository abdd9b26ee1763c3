#include <gtest/gtest.h>

#include <numeric>

#include "isleplan/model/checker.hpp"
#include "search/memetic/anneal/repair.hpp"
#include "search/memetic/anneal/ruin.hpp"
#include "search/memetic/objective/makespan_costs.hpp"
#include "search/memetic/population/breeding.hpp"
#include "search/memetic/tabu/shifts.hpp"
#include "support/evolved.hpp"
#include "support/random_orders.hpp"
#include "support/random_schedule.hpp"

namespace isleplan::memetic {
namespace {

const Tuning tuning;

/// A graph of a random solution for a random instance.
struct Sample {
    explicit Sample(std::uint64_t seed)
        : Sample(test::with_initial_families(
                     test::random_instance(seed, {.time_scale = seed % 5 == 0 ? Time{1} << 38 : 1}), seed),
                 seed) {}
    Sample(Instance problem, std::uint64_t seed) : instance(std::move(problem)), random{seed} {
        graph.load(solution_of(test::random_schedule(instance, seed)));
    }

    Instance instance;
    Random random;
    Problem problem{instance};
    Graph graph{problem, tuning};
};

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

/// The graph must hold what the plain timetable gives for its solution, and a fresh graph the same tails and loads.
void expect_as_if_built_anew(const Graph& graph) {
    const Instance& instance = graph.problem().instance();
    const Solution solution = graph.solution();
    const Schedule schedule = earliest_schedule(instance, solution.order, solution.machine);
    ASSERT_EQ(broken_rules(instance, schedule), std::vector<std::string>{});
    ASSERT_EQ(graph.makespan(), schedule.makespan());
    Graph fresh(graph.problem(), tuning);
    fresh.load(solution);
    Time work = 0;
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) {
        if (!graph.holds(operation)) continue;
        const Booking& booking = schedule.bookings[operation];
        ASSERT_EQ(graph.head(operation), booking.start);
        ASSERT_EQ(graph.tail(operation), fresh.tail(operation));
        ASSERT_EQ(graph.previous(on_machine, operation), fresh.previous(on_machine, operation));
        ASSERT_EQ(graph.previous(in_route, operation), fresh.previous(in_route, operation));
        ASSERT_EQ(graph.load(booking.machine), fresh.load(booking.machine));
        work += booking.setup + booking.end - booking.start;
    }
    ASSERT_EQ(graph.work(), work);
}

TEST(Problem, LagsEqualTheTimingRule) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        const Sample sample(seed);
        const auto alternative = [&](const Mode& mode) {
            return *sample.instance.operations[mode.operation].on(mode.machine);
        };
        for (const Mode& from : sample.problem.modes()) {
            for (const Mode& to : sample.problem.modes()) {
                if (sample.problem.part(from.operation) != sample.problem.part(to.operation)) continue;
                const Part& part = sample.instance.part_of(from.operation);
                ASSERT_EQ(sample.problem.lags(from, to),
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
    EXPECT_TRUE(problem.has_free_routes());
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
            ASSERT_NO_FATAL_FAILURE(expect_as_if_built_anew(graph));
            ASSERT_EQ(insertion.added_work, graph.work() - work);
            if (sample.problem.setups_are_attached()) continue;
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
    ASSERT_NO_FATAL_FAILURE(expect_as_if_built_anew(graph));
    ASSERT_EQ(graph.work(), work);
    if (steps > 1 || sample.problem.has_setups()) return;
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
            sample.problem.has_setups() ? expect_sound_shifts<true>(sample) : expect_sound_shifts<false>(sample);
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

std::vector<Place> places(const Graph& graph) {
    std::vector<Place> all;
    all.reserve(graph.problem().operation_count());
    for (OperationId id = 0; id < graph.problem().operation_count(); ++id) {
        all.push_back({graph.holds(id) ? &graph.mode(id) : nullptr,
                       {graph.previous(on_machine, id), graph.previous(in_route, id)}});
    }
    return all;
}

void expect_as_if_listed_anew(const Transfers& transfers, const Graph& graph) {
    const Transfers fresh(graph);
    const auto same = [](const Transfer& one, const Transfer& other) {
        return one.to == other.to && one.leaving == other.leaving;
    };
    for (MachineId machine = 0; machine < graph.problem().machine_count(); ++machine) {
        ASSERT_TRUE(std::ranges::is_sorted(transfers.from(machine), {}, &Transfer::added_work));
        ASSERT_TRUE(std::ranges::is_permutation(transfers.from(machine), fresh.from(machine), same));
    }
}

/// Tries a move of `kind`, and returns whether it changed the solution.
bool expect_sound_move(Sample& sample, Transfers& transfers, void (*kind)(RuinContext&, Ruin&)) {
    Graph& graph = sample.graph;
    Effort effort({}, test::never);
    MakespanCosts costs(graph, tuning, sample.random, effort);
    const Acceptance acceptance = costs.begin_turn(1, 0.5);
    RuinContext context{graph, tuning, sample.random, effort, &transfers, acceptance.limits};
    Ruin ruin;
    kind(context, ruin);
    const std::vector<Place> before = places(graph);
    const Cost most = costs.cost() + acceptance.worsening;
    const bool kept = Repair(graph, costs, effort).attempt(ruin, acceptance);
    for (const Removal& removal : ruin) transfers.follow(graph, removal.operation);

    EXPECT_TRUE(kept || places(graph) == before);
    EXPECT_LE(costs.cost(), most);
    expect_as_if_built_anew(graph);
    expect_as_if_listed_anew(transfers, graph);
    return places(graph) != before;
}

TEST(Repair, IsAcceptedOrRestoresTheSolution) {
    for (const auto kind : {ruin_cluster, ruin_trade, ruin_string, ruin_parts, ruin_branch}) {
        int changes = 0;
        for (std::uint64_t seed = 0; seed < 40 && !HasFailure(); ++seed) {
            SCOPED_TRACE(seed);
            Sample sample(test::random_instance_with_choices(seed, {.parts = 30}), seed);
            if (!sample.problem.has_choices()) continue;
            Transfers transfers(sample.graph);
            for (int turn = 0; turn < 10; ++turn) changes += expect_sound_move(sample, transfers, kind) ? 1 : 0;
        }
        EXPECT_GT(changes, 20);
    }
}

TEST(Breeding, KeepsThePrecedences) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        Sample sample(test::random_orders(seed), seed);
        Solution child = crossover(sample.problem, sample.graph.solution(),
                                   solution_of(test::random_schedule(sample.instance, seed + 1)), tuning.fathers_share,
                                   sample.random);
        scatter_part(sample.problem, child, sample.random);
        move_part(sample.problem, child, seed % 2 == 0, sample.random);
        sample.graph.load(child);
        ASSERT_NO_FATAL_FAILURE(expect_as_if_built_anew(sample.graph)) << seed;
    }
}

}  // namespace
}  // namespace isleplan::memetic
