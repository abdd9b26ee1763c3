#include "search/memetic/anneal/repair.hpp"

#include <gtest/gtest.h>

#include "isleplan/model/generator.hpp"
#include "search/memetic/anneal/ruin.hpp"
#include "search/memetic/anneal/ruin_branch.hpp"
#include "search/memetic/anneal/ruin_cluster.hpp"
#include "search/memetic/anneal/ruin_parts.hpp"
#include "search/memetic/objective/makespan_costs.hpp"
#include "search/memetic/objective/sum_costs.hpp"
#include "support/evolved.hpp"
#include "support/graph_sample.hpp"

namespace isleplan::memetic {
namespace {

constexpr std::array<RuinKind, 7> all_kinds{ruin_cluster,  ruin_string, ruin_parts, ruin_plants,
                                            ruin_campaign, ruin_branch, ruin_trade};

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

/// Tries moves of `kind`, and returns how many changed the solution.
int expect_sound_moves(Sample& sample, Costs&& costs, RuinKind kind, int turns) {
    Graph& graph = sample.graph;
    Effort effort({}, test::never);
    Transfers transfers(graph);
    const RuinMix ruins{.growth_rate = 0.5, .forcing_rate = 0.5};
    int changes = 0;
    for (; turns > 0; --turns) {
        const Acceptance acceptance = costs.begin_turn(1, 0.5);
        RuinContext context{{graph, costs, ruins, sample.random, effort}, &transfers, acceptance.limits};
        Ruin ruin;
        kind(context, ruin);
        const std::vector<Place> before = places(graph);
        const Cost most = costs.cost() + acceptance.worsening;
        const bool kept = !ruin.empty() && Repair(graph, costs, effort).attempt(ruin, acceptance);
        for (const Removal& removal : ruin) transfers.follow(graph, removal.operation);

        EXPECT_TRUE(kept || places(graph) == before);
        EXPECT_LE(costs.cost(), most);
        if (!sample.options.has_tails) {
            EXPECT_EQ(costs.score(), score_of(sample.instance, sample.schedule_of(graph.solution()), sample.objective));
        }
        sample.expect_as_if_built_anew();
        expect_as_if_listed_anew(transfers, graph);
        changes += places(graph) != before ? 1 : 0;
    }
    return changes;
}

Instance with_choices(std::uint64_t seed) {
    return test::with_due_dates(test::random_instance_with_choices(seed, {.parts = 30}), seed);
}

TEST(Repair, IsAcceptedOrRestoresTheSolution) {
    Effort effort({}, test::never);
    for (const RuinKind kind : all_kinds) {
        int changes = 0;
        for (std::uint64_t seed = 0; seed < 40 && !HasFailure(); ++seed) {
            SCOPED_TRACE(seed);
            const Instance instance = with_choices(seed);
            if (!instance.has_choices()) continue;
            const Deliveries deliveries = deliveries_within(Problem(instance, Objective::tardiness), seed % 2 * 500);
            Sample sample(instance, seed, Objective::makespan,
                          {.deliveries = deliveries, .move_work = seed % 3 == 0 ? 25 : 0});
            changes += expect_sound_moves(sample, MakespanCosts(sample.graph, 0.1, sample.random, effort), kind, 10);
        }
        EXPECT_GT(changes, 20);
    }
}

TEST(Repair, KeepsASumExact) {
    Effort effort({}, test::never);
    for (const RuinKind kind : std::span(all_kinds).first(all_kinds.size() - 1)) {
        int changes = 0;
        for (std::uint64_t seed = 0; seed < 30 && !HasFailure(); ++seed) {
            SCOPED_TRACE(seed);
            Sample sample(with_choices(seed), seed, seed % 3 == 0 ? Objective::flow_time : Objective::tardiness,
                          {.has_tails = false});
            if (!sample.instance.has_choices()) continue;
            changes +=
                expect_sound_moves(sample, SumCosts(sample.graph, seed % 4 == 0, sample.random, effort), kind, 10);
        }
        EXPECT_GT(changes, 10);
    }
}

/// Only such a shop has vacant places in its order, stale prices, and machines that are longer than a ruin reaches.
TEST(Repair, IsSoundInALargeShop) {
    Effort effort({}, test::never);
    const Instance instance = generate_instance({.parts = 150, .plants = 2, .due_factor = 1});
    Sample by_sum(instance, 1, Objective::tardiness, {.has_tails = false});
    EXPECT_GT(expect_sound_moves(by_sum, SumCosts(by_sum.graph, false, by_sum.random, effort), ruin_cluster, 30), 5);
    Sample by_makespan(instance, 1);
    EXPECT_GT(expect_sound_moves(by_makespan, MakespanCosts(by_makespan.graph, 0.1, by_makespan.random, effort),
                                 ruin_parts, 30),
              5);
}

}  // namespace
}  // namespace isleplan::memetic
