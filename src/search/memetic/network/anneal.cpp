#include "search/memetic/network/anneal.hpp"

#include "search/memetic/graph/best_solution.hpp"
#include "search/memetic/network/repair.hpp"
#include "search/memetic/network/ruins.hpp"
#include "search/memetic/network/share_out.hpp"

namespace isleplan::memetic::network {
namespace {

/// The pools are shared out anew after so many steps for each operation, unless that would cost changes.
constexpr int sharing_steps = 4'000;

void share_out_pools(Network& network, Random& random) {
    const Solution former = network.unsorted_solution();
    const std::pair before(network.sum(), network.makespan());
    network.load(shared_out(network, random));
    // Operations of no length can tie in ways that cost something.
    if (!network.keeps_fixed_starts() || std::pair(network.sum(), network.makespan()) > before) network.load(former);
}

}  // namespace

void anneal(Network& network, Costs& costs, const RuinMix& ruins, Cooling cooling, Random& random, Effort& effort,
            Score worst) {
    if (!effort.goes_on(costs.score())) return;
    Ruins context{{network, costs, ruins, random, effort}};
    Repair repair(network, costs, random, effort);
    BestSolution best(network, costs.score(), effort);
    const std::int64_t sharing_interval = sharing_steps * std::int64_t{network.problem().operation_count()};
    std::int64_t next_sharing = network.rules().has_pools() && network.rules().change_cost() == 0 ? 0 : forever;
    Ruin ruin;
    while (effort.goes_on(best.score())) {
        if (effort.spent() >= next_sharing) {
            share_out_pools(network, random);
            next_sharing = effort.spent() + sharing_interval;
        }
        const double share_spent = effort.share_spent();
        Acceptance acceptance = costs.begin_turn(cooling.at(share_spent), share_spent);
        acceptance.worst = worst;
        effort.spend(steps::annealing_turn + network.take_steps());
        ruin.clear();
        context.draw(ruin);
        if (!repair.attempt(ruin, acceptance)) continue;
        costs.follow_move();
        effort.count_move();
        best.consider(network, costs.score());
    }
    if (!cooling.goes_on) best.restore(network, costs.score());
}

}  // namespace isleplan::memetic::network
