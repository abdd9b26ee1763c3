#include "search/memetic/anneal/anneal.hpp"

#include <algorithm>
#include <optional>

#include "search/memetic/anneal/repair.hpp"
#include "search/memetic/graph/best_solution.hpp"

namespace isleplan::memetic {

double temperature_at(double share_spent, Cooling cooling, const Tuning& tuning) {
    if (share_spent > 1 - tuning.settling_share) return cooling.last * tuning.settling_heat;
    return cooling.first + (cooling.last - cooling.first) * share_spent;
}

std::vector<RuinKind> makespan_ruins(const Problem& problem, const Tuning& tuning) {
    std::vector<RuinKind> kinds(tuning.cluster_weight, ruin_cluster);
    if (problem.is_flexible()) kinds.insert(kinds.end(), tuning.trade_weight, ruin_trade);
    const int string_weight = problem.machine_count() == 1 ? tuning.lone_machine_string_weight : tuning.string_weight;
    if (problem.has_setups()) kinds.insert(kinds.end(), string_weight, ruin_string);
    if (problem.has_choices()) kinds.insert(kinds.end(), tuning.branch_weight, ruin_branch);
    return kinds;
}

std::vector<RuinKind> sum_ruins(const Problem& problem, const Tuning& tuning) {
    std::vector<RuinKind> kinds(tuning.sum_cluster_weight, ruin_cluster);
    kinds.insert(kinds.end(), tuning.sum_parts_weight, ruin_parts);
    const int string_weight = problem.machine_count() == 1 ? tuning.sum_lone_string_weight : tuning.string_weight;
    if (problem.has_setups()) kinds.insert(kinds.end(), string_weight, ruin_string);
    if (problem.has_choices()) kinds.insert(kinds.end(), tuning.branch_weight, ruin_branch);
    return kinds;
}

void anneal(Graph& graph, Costs& costs, std::span<const RuinKind> kinds, Cooling cooling, const Tuning& tuning,
            Random& random, Effort& effort) {
    if (!effort.goes_on(costs.score())) return;
    std::optional<Transfers> transfers;
    RuinContext context{graph, tuning, random, effort};
    if (std::ranges::count(kinds, &ruin_trade) > 0) context.transfers = &transfers.emplace(graph);
    Repair repair(graph, costs, effort);
    BestSolution best(graph, costs.score(), effort);
    Ruin ruin;
    while (effort.goes_on(best.score())) {
        const double share_spent = effort.share_spent();
        const Acceptance acceptance = costs.begin_turn(temperature_at(share_spent, cooling, tuning), share_spent);
        context.limits = acceptance.limits;
        effort.spend(steps::annealing_turn + graph.take_steps());
        ruin.clear();
        random.one_of(kinds)(context, ruin);
        if (ruin.empty() || !repair.attempt(ruin, acceptance)) continue;
        if (transfers) {
            for (const Removal& removal : ruin) transfers->follow(graph, removal.operation);
        }
        effort.count_move();
        best.consider(graph, costs.score());
    }
    best.restore(graph, costs.score());
}

}  // namespace isleplan::memetic
