#include <gtest/gtest.h>

#include "isleplan/model/checker.hpp"
#include "isleplan/model/generator.hpp"
#include "model/bounds/lower_bound.hpp"
#include "search/memetic/anneal/repair.hpp"
#include "search/memetic/anneal/ruin.hpp"
#include "search/memetic/anneal/ruin_cluster.hpp"
#include "search/memetic/anneal/ruin_parts.hpp"
#include "search/memetic/objective/makespan_costs.hpp"
#include "search/memetic/objective/sum_costs.hpp"
#include "support/brute_force.hpp"
#include "support/evolved.hpp"
#include "support/example.hpp"
#include "support/old_plans.hpp"
#include "support/random_factory.hpp"

namespace isleplan::memetic {
namespace {

using Messages = std::vector<std::string>;

/// The best of a search must be a valid schedule that has its score.
Score expect_sound_search(const Instance& instance, const SearchSettings& settings, int generations, Score bound) {
    const auto search = make_search(instance, settings, bound, 1);
    const Individual best = test::evolved(*search, generations, bound).best;
    const Schedule schedule = search->schedule(best);
    EXPECT_EQ(broken_rules(instance, schedule), Messages{});
    EXPECT_EQ(score_of(instance, schedule, settings.objective, settings.change_cost), best.score);
    return best.score;
}

TEST(FactorySearch, MemeticReachesTheOptimumOfTinyFactories) {
    for (std::uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
        const Instance instance = test::random_factory(seed, seed % 5 == 0 ? test::one_tiny_part : test::tiny);
        for (const Objective objective : test::all_objectives) {
            SCOPED_TRACE(testing::Message() << seed << ' ' << objective_name(objective));
            const Score optimum = test::brute_force_optimum(instance, objective);
            const SearchSettings settings = defaults_of(Algorithm::memetic, instance, objective).settings;
            EXPECT_EQ(expect_sound_search(instance, settings, 20, optimum), optimum);
        }
    }
}

TEST(FactorySearch, MemeticReachesTheLeastTotalWithACostOfChanges) {
    for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = test::random_factory(seed, test::tiny);
        if (Remainder(instance, Objective::makespan).skips_options()) continue;
        SearchSettings settings =
            defaults_of(Algorithm::memetic, instance, test::all_objectives.at(seed / 3 % 3)).settings;
        settings.start_from = test::random_schedule(instance, seed);
        settings.change_cost = {Time{1} << (seed % 8), test::plan_of(instance, *settings.start_from).places};
        const Score optimum = test::brute_force_optimum(instance, settings.objective, settings.change_cost);
        EXPECT_EQ(expect_sound_search(instance, settings, 20, optimum), optimum);
    }
}

TEST(FactorySearch, BothAlgorithmsGiveValidSchedules) {
    for (std::uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = test::random_factory(seed, {.parts = 8});
        const Objective objective = test::all_objectives.at(seed % 3);
        const Score bound = score_lower_bound(instance, objective);
        for (const Algorithm algorithm : {Algorithm::memetic, Algorithm::ga}) {
            SearchSettings settings = defaults_of(algorithm, instance, objective).settings;
            settings.population = 3;
            if (seed % 4 == 0) settings.start_from = test::random_schedule(instance, seed);
            if (seed % 8 == 0) settings.change_cost = {5, test::plan_of(instance, *settings.start_from).places};
            EXPECT_GE(expect_sound_search(instance, settings, 1, bound), bound);
        }
    }
}

TEST(FactorySearch, OneCalendarChangesNothingButTheClock) {
    const Instance plain = test::example("two-stage-30x12.json");
    Instance on_shifts = plain;
    on_shifts.calendars = {{.hours = {1440, {{360, 840}}, {}, {{2880, 4320}}}}};
    const auto best_of = [](const Instance& instance) {
        const SearchSettings settings = defaults_of(Algorithm::memetic, instance, Objective::makespan).settings;
        return test::evolved(*make_search(instance, settings, {}, 1), 1).best;
    };
    const Individual twin = best_of(plain);
    const Individual best = best_of(on_shifts);
    EXPECT_EQ(best.priority, twin.priority);
    EXPECT_EQ(best.score.makespan, work_done(MachineHours(on_shifts)[0], 0, twin.score.makespan));
}

TEST(FactorySearch, PartsThatOnlyContinueEachOtherAreSearchedAsOneRoute) {
    const Instance plain = test::example("two-stage-30x12.json");
    Instance in_pieces = plain;
    in_pieces.parts.clear();
    for (OperationId id = 0; Operation & operation : in_pieces.operations) {
        Part& part = in_pieces.parts.emplace_back(plain.part_of(id));
        part.first_operation = operation.part = id++;
        part.operation_count = 1;
        operation.needs = std::exchange(operation.after, {});
    }
    const auto best_of = [](const Instance& instance) {
        const SearchSettings settings = defaults_of(Algorithm::memetic, instance, Objective::makespan).settings;
        return test::evolved(*make_search(instance, settings, {}, 1), 1).best;
    };
    EXPECT_EQ(best_of(in_pieces), best_of(plain));
}

TEST(QuickHours, AgreeWithTheHoursInsideAndBeyondTheirTable) {
    for (std::uint64_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        Random random{seed};
        Instance instance;
        instance.machines.resize(1);
        instance.calendars = {test::random_calendar(random, 1), test::random_calendar(random, 1)};
        const MachineHours hours(instance);
        if (hours[0].longest_stretch() == 0) continue;
        const Span wanted{random.below(60), random.chance(0.5) ? random.below(400) : 1'000'000};
        const QuickHours quick(hours[0], wanted, random.between(1, 20));
        for (Time time = -3; time < 500; ++time) {
            ASSERT_EQ(quick.open_before(time), hours[0].open_before(time));
            ASSERT_EQ(quick.moment_at(time), hours[0].moment_at(time));
            ASSERT_EQ(quick.stretch_begin(time), hours[0].stretch_begin(time));
        }
    }
}

/// The graph must have the plain timetable's starts, and the tails of a new graph that has the same target.
void expect_exact(const Remainder& left, const Graph& graph, bool has_new_target) {
    const Solution solution = graph.solution();
    const Schedule schedule = left.source_schedule(solution.order, individual_of(graph.problem(), {solution}).machine);
    ASSERT_EQ(broken_rules(left.source(), schedule), Messages{});
    const Graph fresh(graph.problem(), solution, {.has_tails = graph.has_tails()});
    ASSERT_EQ(graph.makespan(), fresh.makespan());
    for (const OperationId id : solution.order) {
        ASSERT_EQ(graph.start(id), schedule.bookings[left.in_source(id)].start);
        ASSERT_EQ(graph.finish(id), schedule.bookings[left.in_source(id)].finish());
        ASSERT_EQ(graph.head_via(in_route, id), fresh.head_via(in_route, id));
        if (has_new_target || !graph.has_tails()) continue;
        ASSERT_EQ(graph.tail(id), fresh.tail(id));
        ASSERT_EQ(graph.tail_via(in_route, id), fresh.tail_via(in_route, id));
    }
}

/// Returns how many moves were accepted.
int expect_exact_moves(const Instance& instance, std::uint64_t seed) {
    const Remainder left(instance, Objective::flow_time);
    if (left.instance().parts.empty()) return 0;
    const Problem problem(left);
    const Schedule own = left.from_source(test::random_schedule(instance, seed));
    Graph graph(problem, solution_of(problem, own), {.has_tails = seed % 3 != 0});
    Random random{seed};
    Effort effort({}, test::never);
    MakespanCosts by_makespan(graph, 0.1, random, effort);
    SumCosts by_sum(graph, false, random, effort);
    Costs& costs = graph.has_tails() ? static_cast<Costs&>(by_makespan) : by_sum;
    const RuinMix ruins{.growth_rate = 0.5, .forcing_rate = 0.5};
    const Time target = graph.makespan();
    bool has_new_target = false;
    int accepted = 0;
    for (int turn = 0; turn < 20; ++turn) {
        const Acceptance acceptance = costs.begin_turn(0.5, 0.5);
        RuinContext context{{graph, costs, ruins, random, effort}, nullptr, acceptance.limits};
        Ruin ruin;
        turn % 3 == 0 ? ruin_parts(context, ruin) : ruin_cluster(context, ruin);
        accepted += !ruin.empty() && Repair(graph, costs, effort).attempt(ruin, acceptance) ? 1 : 0;
        has_new_target |= graph.makespan() != target;
        expect_exact(left, graph, has_new_target);
    }
    return accepted;
}

TEST(FactorySearch, MovesKeepTheGraphExact) {
    int accepted = 0;
    for (std::uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        accepted += expect_exact_moves(test::random_factory(3 * seed, {.parts = 10}), seed);
    }
    EXPECT_GT(accepted, 300);
    EXPECT_GT(expect_exact_moves(generate_instance({.parts = 150, .plants = 2, .calendars = true}), 1), 2);
}

}  // namespace
}  // namespace isleplan::memetic
