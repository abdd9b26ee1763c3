#include "search/memetic/anneal/anneal.hpp"

#include <optional>

#include "search/memetic/anneal/repair.hpp"
#include "search/memetic/anneal/ruin_branch.hpp"
#include "search/memetic/anneal/ruin_cluster.hpp"
#include "search/memetic/anneal/ruin_parts.hpp"
#include "search/memetic/graph/best_solution.hpp"

namespace isleplan::memetic {
namespace {

RuinKind draw_kind(const RuinMix& ruins, Random& random) {
    const auto& [cluster, trade, string, branch, parts, plants, campaign, growth_rate, forcing_rate, critical_rate] =
        ruins;
    return draw_weighted<RuinKind>({{cluster, ruin_cluster},
                                    {trade, ruin_trade},
                                    {string, ruin_string},
                                    {branch, ruin_branch},
                                    {parts, ruin_parts},
                                    {plants, ruin_plants},
                                    {campaign, ruin_campaign}},
                                   random);
}

}  // namespace

void anneal(Graph& graph, Costs& costs, const RuinMix& ruins, Cooling cooling, Random& random, Effort& effort,
            Score worst) {
    if (!effort.goes_on(costs.score())) return;
    std::optional<Transfers> transfers;
    RuinContext context{{graph, costs, ruins, random, effort}};
    if (ruins.trade > 0) context.transfers = &transfers.emplace(graph);
    Repair repair(graph, costs, effort);
    BestSolution best(graph, costs.score(), effort);
    Ruin ruin;
    while (effort.goes_on(best.score())) {
        const double share_spent = effort.share_spent();
        Acceptance acceptance = costs.begin_turn(cooling.at(share_spent), share_spent);
        acceptance.worst = worst;
        context.limits = acceptance.limits;
        effort.spend(steps::annealing_turn + graph.take_steps());
        ruin.clear();
        draw_kind(ruins, random)(context, ruin);
        if (ruin.empty() || !repair.attempt(ruin, acceptance)) continue;
        if (transfers) {
            for (const Removal& removal : ruin) transfers->follow(graph, removal.operation);
        }
        effort.count_move();
        best.consider(graph, costs.score());
    }
    if (!cooling.goes_on) best.restore(graph, costs.score());
}

}  // namespace isleplan::memetic
