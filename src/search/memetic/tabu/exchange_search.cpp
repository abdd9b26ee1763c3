#include "search/memetic/tabu/exchange_search.hpp"

#include <algorithm>

#include "search/memetic/tabu/plant_exchange.hpp"
#include "search/memetic/tabu/tabu.hpp"

namespace isleplan::memetic {
namespace {

/// Steps are for each operation, and losses are shares of the makespan.
constexpr struct {
    double first_steps = 1'100;
    double further_steps = 3'300;  ///< For an exchange that looks promising.
    double promising_loss = 0.02;
    double mean_accepted_loss = 0.005;
} tuning;

}  // namespace

void exchange_search(Graph& graph, Time best_makespan, double idle_share, double steps, Random& random,
                     Effort& effort) {
    const Problem& problem = graph.problem();
    const auto sequence = [&](double steps_for_each) {
        effort.allow(steps_for_each * problem.planned_count());
        tabu_search(graph, idle_share, random, effort);
        steps -= static_cast<double>(effort.spent());
        effort.allow(steps);
    };
    sequence(tuning.first_steps + tuning.further_steps);
    ScoredSolution present{graph.solution(), makespan_score(graph.makespan())};
    ScoredSolution best = present;
    const auto loses_at_most = [&](double share) {
        return static_cast<double>(graph.makespan()) <= (1 + share) * static_cast<double>(present.score.makespan);
    };
    while (effort.goes_on(best.score.makespan)) {
        const Time to_beat = std::min(best_makespan, best.score.makespan);
        graph.load(exchanged_between_plants(problem, present.solution, to_beat, random, effort));
        steps -= static_cast<double>(effort.spent());
        sequence(tuning.first_steps);
        if (loses_at_most(tuning.promising_loss)) sequence(tuning.further_steps);
        if (!loses_at_most(tuning.mean_accepted_loss * random.exponential())) continue;
        present = {graph.solution(), makespan_score(graph.makespan())};
        if (present.score <= best.score) best = present;
    }
    graph.load(best.solution);
}

}  // namespace isleplan::memetic
