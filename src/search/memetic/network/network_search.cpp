#include "search/memetic/network/network_search.hpp"

#include <utility>

#include "search/memetic/local_search.hpp"
#include "search/memetic/network/anneal.hpp"
#include "search/memetic/network/dispatch.hpp"
#include "search/memetic/network/objective/makespan_costs.hpp"
#include "search/memetic/network/objective/sum_costs.hpp"

namespace isleplan::memetic::network {
namespace {

ScoredSolution result_of(const Network& network) { return {network.solution(), network.score()}; }

}  // namespace

std::optional<ScoredSolution> NetworkSearch::founder(bool is_first, const std::optional<Schedule>& start_from,
                                                     const Halt& halt) const {
    const Problem& problem = rules.problem();
    std::optional<ScoredSolution> found;
    if (is_first && start_from) found = scored(problem, solution_of(problem, *start_from));
    for (int draw = is_first ? -1 : 0; draw < 0 || (draw < method.founding.draws && !halt()); ++draw) {
        const DispatchRule rule = draw < 0 ? DispatchRule() : DispatchRule::drawn(random);
        ScoredSolution built = dispatched(rules, rule, draw_plans(problem, draw >= 0, random), random, halt);
        if (!found || built.score < found->score) found = std::move(built);
    }
    return found;
}

ScoredSolution NetworkSearch::shorten(Solution solution, Segment segment) const {
    const Problem& problem = rules.problem();
    const bool keeps_sum = problem.has(Feature::weighted_sum);
    Network network(rules, scored(problem, std::move(solution)).solution, {.keeps_due_dates = keeps_sum});
    const double capacity = static_cast<double>(problem.timing().mean_open_time(best.makespan) + 1) * rules.capacity();
    MakespanCosts costs(network, std::max(0.0, 1 - static_cast<double>(network.work()) / capacity), best.makespan,
                        random, effort);
    effort.allow(segment.steps);
    anneal(network, costs, method.annealing.ruins, method.annealing.draw_cooling(random), random, effort,
           problem.reduction().costs.empty() ? worst_score : Score(network.score().value, forever));
    return result_of(network);
}

ScoredSolution NetworkSearch::lower_sum(Solution solution, Segment segment) const {
    const Problem& problem = rules.problem();
    Network network(rules, scored(problem, std::move(solution)).solution, {.has_deadlines = false});
    SumCosts costs(network, random, effort);
    const Cooling cooling = cooling_for_sum(problem, method, best.value, segment, random);
    effort.allow(segment.steps);
    anneal(network, costs, method.annealing.ruins, cooling, random, effort);
    return result_of(network);
}

ScoredSolution NetworkSearch::save_plant_moves(const ScoredSolution& start, double steps) const {
    const Problem& problem = rules.problem();
    const bool keeps_sum = problem.has(Feature::weighted_sum) && start.score.value > 0;
    const MoveSaving saving(problem);
    Network network(rules, start.solution,
                    {.has_deadlines = !keeps_sum, .keeps_due_dates = !keeps_sum, .move_work = saving.work});
    const auto anneal_by = [&](Costs&& costs) {
        effort.allow(steps, Effort::Bound::ignored);
        anneal(network, costs, saving.ruins, saving.cooling, random, effort, costs.score());
    };
    keeps_sum ? anneal_by(SumCosts(network, random, effort))
              : anneal_by(MakespanCosts(network, 1, start.score.makespan, random, effort));
    return with_fewer_moves(problem, start, result_of(network));
}

}  // namespace isleplan::memetic::network
