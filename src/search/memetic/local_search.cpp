#include "search/memetic/local_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/memetic/anneal/sequence_anneal.hpp"
#include "search/memetic/objective/makespan_costs.hpp"
#include "search/memetic/objective/sum_costs.hpp"
#include "search/memetic/tabu/exchange_search.hpp"
#include "search/memetic/tabu/tabu.hpp"

namespace isleplan::memetic {
namespace {

/// Times are in mean durations, and temperatures in the unit of the costs.
constexpr struct {
    double exchange_factor = 4;          ///< On the steps of a child whose parts are exchanged between plants.
    double move_work = 3;                ///< What a move between plants counts as while they are being saved.
    double least_sequence_scale = 0.15;  ///< The limits of the factor on the temperatures of a sequence.
    double most_sequence_scale = 2.5;
    double full_heat_lateness = 0.75;  ///< Below this, a cooling on the graph starts lower.
    double least_sum_scale = 0.3;
    double full_heat_steps = 2e4;  ///< For each square of the size. A shorter carried cooling starts lower.
} tuning;

/// How late a mean part is in a schedule of this `sum`, in mean durations.
double lateness(const Problem& problem, Time sum) {
    return static_cast<double>(sum) / (problem.part_count() * problem.mean_weight() * problem.mean_duration());
}

/// The share of the machines' time up to `makespan` in which they would do nothing.
double idle_share_of(const Graph& graph, Time makespan) {
    const double capacity =
        static_cast<double>(graph.timing().mean_open_time(makespan) + 1) * graph.problem().machine_count();
    return std::max(0.0, 1 - static_cast<double>(graph.work()) / capacity);
}

/// The more the machines idle, the more one critical path decides, which tabu search works on. On a lone machine it has
/// nothing to add.
double annealing_share(const Problem& problem, double idle_share) {
    if (!problem.has(Feature::machines)) return 1;
    return std::clamp(1 - 1.5 * idle_share, 0.5, 0.95);
}

}  // namespace

/// A schedule in which few parts are late is not heated so far that all are, and neither is one that has no time to
/// cool again.
Cooling cooling_for_sum(const Problem& problem, const Method& method, Time best_sum, Segment segment, Random& random) {
    Cooling cooling = method.annealing.draw_cooling(random);
    if (method.carries_cooling) {
        const double ample_steps = tuning.full_heat_steps * method.growth.size * method.growth.size;
        const double share = std::min(segment.steps_of_cooling() / ample_steps, 1.0);
        cooling.first = method.annealing.most_heat * std::sqrt(std::sqrt(share));
    }
    cooling.first *=
        std::clamp(std::sqrt(lateness(problem, best_sum) / tuning.full_heat_lateness), tuning.least_sum_scale, 1.0);
    return cooling.during(segment);
}

MoveSaving::MoveSaving(const Problem& problem) : work(1 + whole_time(tuning.move_work * problem.mean_duration())) {}

ScoredSolution with_fewer_moves(const Problem& problem, const ScoredSolution& start, const ScoredSolution& end) {
    const auto rank = [&](const ScoredSolution& one) {
        return std::pair(one.score, plant_moves(problem, one.solution));
    };
    return rank(end) < rank(start) ? end : start;
}

ScoredSolution LocalSearch::shorten(const Solution& solution, const Deliveries& deliveries, double steps) const {
    Graph graph(problem, solution, {.deliveries = deliveries});
    if (method.shortening.exchange_rate > 0 && random.chance(method.shortening.exchange_rate)) {
        exchange_search(graph, best_makespan, method.shortening.least_idle_share, tuning.exchange_factor * steps,
                        random, effort);
        return scored(problem, graph.solution());
    }
    const double idle_share = idle_share_of(graph, best_makespan);
    const double annealed = random.chance(method.shortening.annealing_rate) ? annealing_share(problem, idle_share) : 0;
    MakespanCosts costs(graph, idle_share, random, effort);
    effort.allow(annealed * steps);
    anneal(graph, costs, method.annealing.ruins, method.annealing.draw_cooling(random), random, effort);
    effort.allow((1 - annealed) * steps);
    tabu_search(graph, std::max(idle_share, method.shortening.least_idle_share), random, effort);
    return scored(problem, graph.solution());
}

/// Only annealing can change a plan.
ScoredSolution LocalSearch::polish(const Solution& solution, const Deliveries& deliveries, double steps) const {
    Graph graph(problem, solution, {.deliveries = deliveries});
    const double idle_share = idle_share_of(graph, best_makespan);
    MakespanCosts costs(graph, idle_share, random, effort);
    effort.allow(problem.has(Feature::choices) ? steps : 0);
    anneal(graph, costs, {.branch = 1}, {}, random, effort);
    effort.allow(steps);
    tabu_search(graph, std::max(idle_share, method.shortening.least_idle_share), random, effort);
    return scored(problem, graph.solution());
}

ScoredSolution LocalSearch::lower_sum(const Solution& solution, Time best_sum, Segment segment) const {
    Graph graph(problem, solution, {.has_tails = false});
    SumCosts costs(graph, false, random, effort);
    const Cooling cooling = cooling_for_sum(problem, method, best_sum, segment, random);
    effort.allow(segment.steps);
    anneal(graph, costs, method.annealing.ruins, cooling, random, effort);
    return scored(problem, graph.solution());
}

ScoredSolution LocalSearch::shorten_at_bound(const Solution& solution, double steps) const {
    Graph graph(problem, solution, {.has_tails = false});
    SumCosts costs(graph, true, random, effort);
    effort.allow(steps);
    anneal(graph, costs, method.annealing.ruins, method.annealing.draw_cooling(random), random, effort);
    return scored(problem, graph.solution());
}

ScoredSolution LocalSearch::save_plant_moves(const ScoredSolution& start, double steps) const {
    const bool keeps_sum = problem.has(Feature::weighted_sum) && start.score.value > 0;
    const MoveSaving saving(problem);
    Graph graph(problem, start.solution,
                {.has_tails = !keeps_sum,
                 .deliveries = keeps_sum ? Deliveries() : deliveries_within(problem, start.score.makespan),
                 .move_work = saving.work});
    const auto anneal_by = [&](Costs&& costs) {
        effort.allow(steps, Effort::Bound::ignored);
        anneal(graph, costs, saving.ruins, saving.cooling, random, effort, costs.score());
    };
    keeps_sum ? anneal_by(SumCosts(graph, false, random, effort)) : anneal_by(MakespanCosts(graph, 1, random, effort));
    return with_fewer_moves(problem, start, scored(problem, graph.solution()));
}

/// The greater the sum, the more parts a move delays, and the more heat it takes to accept one.
ScoredSolution LocalSearch::lower_sum_of_sequence(Solution solution, Time best_sum, double steps) const {
    const double scale =
        std::clamp(std::sqrt(lateness(problem, best_sum)), tuning.least_sequence_scale, tuning.most_sequence_scale);
    const Cooling cooling = method.annealing.draw_cooling(random);
    effort.allow(steps);
    const Score score =
        anneal_sequence(problem, solution.order, {scale * cooling.first, scale * cooling.last}, random, effort);
    return {std::move(solution), score};
}

}  // namespace isleplan::memetic
