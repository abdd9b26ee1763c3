#include "search/memetic/anneal/anneal.hpp"

#include <algorithm>

#include <cmath>

#include "search/memetic/anneal/repair.hpp"
#include "search/memetic/graph/best_solution.hpp"

namespace isleplan::memetic {
namespace {

using RuinKind = void (*)(RuinContext&, Ruin&);

/// Lists each kind of ruin as often as its weight says. A new move needs one line here.
std::vector<RuinKind> ruin_kinds(const Shop& shop, const Tuning& tuning) {
    std::vector<RuinKind> kinds(tuning.cluster_weight, ruin_cluster);
    if (shop.is_flexible()) kinds.insert(kinds.end(), tuning.trade_weight, ruin_trade);
    const int string_weight = shop.machine_count() == 1 ? tuning.lone_machine_string_weight : tuning.string_weight;
    if (shop.has_setups()) kinds.insert(kinds.end(), string_weight, ruin_string);
    return kinds;
}

/// The temperature falls evenly, and drops at the end so that the solution settles into the nearest optimum.
double temperature_at(double share_spent, Cooling cooling, const Tuning& tuning) {
    if (share_spent > 1 - tuning.settling_share) return cooling.last * tuning.settling_heat;
    return cooling.first + (cooling.last - cooling.first) * share_spent;
}

/// While the makespan weighs little, operations pass freely to quicker machines. In the end it counts once for each
/// machine, as the work does.
double makespan_weight_at(double share_spent, double machines, const Tuning& tuning) {
    const double first = std::min(machines, tuning.first_makespan_weight * std::sqrt(machines));
    return first + (machines - first) * share_spent;
}

Time whole(double time) { return static_cast<Time>(std::min(time, 0x1p60)); }

/// Draws how much worse this turn may leave the solution.
Acceptance draw_acceptance(const Graph& graph, double temperature, double share_spent, const Tuning& tuning,
                           Random& random) {
    return {.makespan_weight = makespan_weight_at(share_spent, graph.shop().machine_count(), tuning),
            .worsening = temperature * random.exponential(),
            .leeway = graph.shop().has_setups() ? tuning.repair_leeway * temperature : 0};
}

MoveLimits limits_of(const Acceptance& acceptance, double temperature, const Tuning& tuning) {
    return {.work = whole(acceptance.worsening + tuning.trade_leeway * temperature),
            .setups = whole(acceptance.worsening * tuning.setup_limit_share),
            .makespan = whole(acceptance.worsening / acceptance.makespan_weight)};
}

}  // namespace

void anneal(Graph& graph, Cooling cooling, const Tuning& tuning, Random& random, Effort& effort) {
    if (!effort.goes_on(graph.makespan())) return;
    const Shop& shop = graph.shop();
    const std::vector<RuinKind> kinds = ruin_kinds(shop, tuning);
    Transfers transfers(graph);
    RuinContext context{graph, transfers, tuning, random, effort, {}, {}, {}};
    Repair repair(graph, tuning, random, effort);
    BestSolution best(graph);
    Ruin ruin;
    while (effort.goes_on(best.makespan())) {
        const double unit = static_cast<double>(graph.work() + graph.makespan()) / shop.operation_count();
        const double temperature = unit * temperature_at(effort.share_spent(), cooling, tuning);
        const Acceptance acceptance = draw_acceptance(graph, temperature, effort.share_spent(), tuning, random);
        context.limits = limits_of(acceptance, temperature, tuning);
        effort.spend(steps::annealing_turn + graph.take_steps());
        ruin.clear();
        kinds[random.below(kinds.size())](context, ruin);
        if (ruin.empty() || !repair.attempt(ruin, acceptance)) continue;
        for (const Removal& removal : ruin) transfers.follow(graph, removal.operation);
        effort.count_move();
        best.consider(graph);
    }
    graph.load(best.solution());
}

}  // namespace isleplan::memetic
