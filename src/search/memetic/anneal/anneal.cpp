#include "search/memetic/anneal/anneal.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "search/memetic/anneal/repair.hpp"
#include "search/memetic/graph/best_solution.hpp"

namespace isleplan::memetic {
namespace {

/// Of the steps, spent cold at the end.
constexpr double settling_share = 0.05;
// How far, in temperatures, an estimate may pass the limit before its move is given up.
constexpr double repair_leeway = 3;
constexpr double trade_leeway = 1;

using RuinKind = void (*)(RuinContext&, Ruin&);

/// Each kind of ruin as often as it should be drawn. A new move is one line here.
std::vector<RuinKind> ruin_kinds(const Shop& shop) {
    std::vector<RuinKind> kinds(7, ruin_cluster);
    if (shop.is_flexible()) kinds.insert(kinds.end(), 5, ruin_trade);
    if (shop.has_setups()) kinds.insert(kinds.end(), shop.machine_count() == 1 ? 30 : 1, ruin_string);
    return kinds;
}

/// About -ln(uniform), read off the bits of a double: the libraries' logarithms differ between computers.
double exponential(Random& random) {
    constexpr double ln_2 = 0.693;
    const double uniform = static_cast<double>((random.next() >> 11U) + 1) * 0x1p-53;
    return static_cast<double>(std::bit_cast<std::int64_t>(1.0) - std::bit_cast<std::int64_t>(uniform)) * 0x1p-52 *
           ln_2;
}

/// Falls evenly, and then at once to settle into the nearest optimum.
double temperature_at(double share_spent, Cooling cooling) {
    if (share_spent > 1 - settling_share) return cooling.last / 4;
    return cooling.first + (cooling.last - cooling.first) * share_spent;
}

/// While the makespan weighs little, operations pass freely to quicker machines. In the end it counts once for each
/// machine, as the work does.
double makespan_weight_at(double share_spent, double machines) {
    const double first = std::min(machines, 2 * std::sqrt(machines));
    return first + (machines - first) * share_spent;
}

Time whole(double time) { return static_cast<Time>(std::min(time, 0x1p60)); }

/// Draws how much worse this turn may leave the solution.
Acceptance draw_acceptance(const Graph& graph, double temperature, double share_spent, Random& random) {
    return {.makespan_weight = makespan_weight_at(share_spent, graph.shop().machine_count()),
            .worsening = temperature * exponential(random),
            .leeway = graph.shop().has_setups() ? repair_leeway * temperature : 0};
}

MoveLimits limits_of(const Acceptance& acceptance, double temperature) {
    return {.work = whole(acceptance.worsening + trade_leeway * temperature),
            .setups = whole(acceptance.worsening / 2),
            .makespan = whole(acceptance.worsening / acceptance.makespan_weight)};
}

}  // namespace

void anneal(Graph& graph, Cooling cooling, Random& random, Effort& effort) {
    if (!effort.goes_on(graph.makespan())) return;
    const Shop& shop = graph.shop();
    const std::vector<RuinKind> kinds = ruin_kinds(shop);
    Transfers transfers(graph);
    RuinContext context{graph, transfers, random, effort, {}, {}, {}};
    Repair repair(graph, random, effort);
    BestSolution best(graph);
    Ruin ruin;
    while (effort.goes_on(best.makespan())) {
        const double unit = static_cast<double>(graph.work() + graph.makespan()) / shop.operation_count();
        const double temperature = unit * temperature_at(effort.share_spent(), cooling);
        const Acceptance acceptance = draw_acceptance(graph, temperature, effort.share_spent(), random);
        context.limits = limits_of(acceptance, temperature);
        effort.spend(50);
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
