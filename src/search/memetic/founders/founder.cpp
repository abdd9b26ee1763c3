#include "search/memetic/founders/founder.hpp"

#include <utility>

#include "search/memetic/founders/balance.hpp"
#include "search/memetic/founders/paced_order.hpp"

namespace isleplan::memetic {
namespace {

double up_to(double most, Random& random) { return most * random.below(1024) / 1024; }

void keep_better(ScoredSolution& best, ScoredSolution other) {
    if (other.score < best.score) best = std::move(other);
}

/// The plans of least work, when each operation's work is raised at random by up to the share `noise`.
Skipped draw_plans(const Problem& problem, double noise, Random& random) {
    std::vector<double> work(problem.has_choices() ? problem.operation_count() : 0);
    for (OperationId operation = 0; operation < std::ssize(work); ++operation) {
        work[operation] = static_cast<double>(problem.least_duration(operation)) * (1 + up_to(noise, random));
    }
    return skipped_by(problem.instance(), cheapest_picks(problem.choices(), work));
}

/// The best of a few random rules, on one draw of plans and machines. The local search of a small shop can go anywhere,
/// and gains more from founders that lie far apart.
ScoredSolution dispatch_at_random(const Problem& problem, const Tuning& tuning, Random& random, const Halt& halt) {
    const bool is_large = problem.planned_count() > tuning.large_operations;
    const double most_setup_weight = problem.minimises_sum() ? tuning.sum_setup_weight : tuning.most_setup_weight;
    const Skipped skipped = draw_plans(problem, tuning.plan_noise, random);
    const std::vector<MachineId> machine =
        problem.is_flexible() ? balanced_machines(problem, skipped, random) : std::vector<MachineId>();
    ScoredSolution best;
    int left = is_large ? tuning.large_founder_draws : 1;
    do {
        const DispatchRule rule{.duration_weight = up_to(tuning.most_duration_weight, random),
                                .backlog_weight = up_to(tuning.most_backlog_weight, random),
                                .setup_weight = up_to(most_setup_weight, random),
                                .noise = is_large ? 0 : tuning.founder_noise};
        keep_better(best, dispatch(problem, rule, skipped, machine, random));
    } while (--left > 0 && !halt());
    return best;
}

}  // namespace

ScoredSolution make_founder(const Problem& problem, const SearchSettings& settings, int number, Time least_makespan,
                            const Tuning& tuning, Random& random, const Halt& halt) {
    ScoredSolution best;
    if (number == 0 && settings.start_from) {
        keep_better(best, {solution_of(*settings.start_from),
                           score_of(problem.instance(), *settings.start_from, settings.objective)});
    }
    if (number == 0) keep_better(best, dispatch(problem, {}, draw_plans(problem, 0, random), {}, random));
    if (number > 0 || !halt()) keep_better(best, dispatch_at_random(problem, tuning, random, halt));
    if (number == 1 && problem.planned_count() > tuning.large_operations && problem.is_job_shop() && !halt()) {
        if (auto paced = paced_solution(problem, least_makespan, halt)) keep_better(best, std::move(*paced));
    }
    return best;
}

}  // namespace isleplan::memetic
