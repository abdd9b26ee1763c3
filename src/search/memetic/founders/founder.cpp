#include "search/memetic/founders/founder.hpp"

#include <utility>

#include "search/memetic/founders/balance.hpp"
#include "search/memetic/founders/paced_order.hpp"
#include "search/memetic/problem/deliveries.hpp"

namespace isleplan::memetic {
namespace {

/// Each weight of a dispatch rule is drawn between 0 and its limit here.
constexpr struct {
    double duration_weight = 8;
    double backlog_weight = 6;
    double setup_weight = 60;
    double setup_weight_by_due_dates = 0.3;
    double plan_noise = 0.1;   ///< The most that an operation's work is raised when plans are picked, as a share.
    int polls_of_grace = 200;  ///< The plain rules go on for this many polls after a halt, enough for most shops.
} tuning;

void keep_better(ScoredSolution& best, std::optional<ScoredSolution> other) {
    if (other && other->score < best.score) best = std::move(*other);
}

/// The plans of least work, when each operation's work is raised at random by up to the share `noise`.
Skipped draw_plans(const Problem& problem, double noise, Random& random) {
    std::vector<double> work(problem.has(Feature::choices) ? problem.operation_count() : 0);
    for (OperationId operation = 0; operation < std::ssize(work); ++operation) {
        work[operation] = static_cast<double>(problem.least_duration(operation)) * (1 + noise * random.share());
    }
    return skipped_by(problem.instance(), cheapest_picks(problem.choices(), work));
}

/// Where due dates leave room, the rule for the makespan meets them too, and ends much sooner than theirs.
void try_random_rules(const Problem& problem, Grain grain, Random& random, const Halt& halt, ScoredSolution& best) {
    const Skipped skipped = draw_plans(problem, tuning.plan_noise, random);
    const std::vector<MachineId> machine = problem.has(Feature::alternatives)
                                               ? balanced_machines(problem, skipped, grain, random, halt)
                                               : std::vector<MachineId>();
    DispatchRule rule{.duration_weight = tuning.duration_weight * random.share(),
                      .backlog_weight = tuning.backlog_weight * random.share(),
                      .setup_weight = tuning.setup_weight * random.share()};
    Deliveries deliveries;
    if (problem.has(Feature::weighted_sum)) {
        DispatchRule for_sum = rule;
        for_sum.by_due_dates = true;
        for_sum.setup_weight = tuning.setup_weight_by_due_dates * random.share();
        keep_better(best, simulate(problem, for_sum, skipped, machine, random, halt));
        if (halt() || !problem.has(Feature::due_dates)) return;
        rule.deliveries = deliveries = deliveries_within(problem, best.score.makespan);
    }
    keep_better(best, simulate(problem, rule, skipped, machine, random, halt));
}

/// Whether a part had better stay in one plant shows only in the schedule, so both ways are tried.
void try_draws(const Problem& problem, int draws, Random& random, const Halt& halt, ScoredSolution& best) {
    for (; draws > 0 && !halt(); --draws) {
        try_random_rules(problem, Grain::operations, random, halt, best);
        if (!halt() && problem.has(Feature::plant_choice)) try_random_rules(problem, Grain::parts, random, halt, best);
    }
}

}  // namespace

ScoredSolution first_founder(const Problem& problem, Founding founding, const std::optional<Schedule>& start_from,
                             Random& random, const Halt& halt) {
    int polls_left = tuning.polls_of_grace;
    const Halt late_halt = [&] { return halt() && --polls_left < 0; };
    const Skipped skipped = draw_plans(problem, 0, random);
    DispatchRule plain{.by_due_dates = problem.has(Feature::weighted_sum)};
    ScoredSolution best;
    if (start_from) best = scored(problem, solution_of(problem, *start_from));
    keep_better(best, simulate_to_the_end(problem, plain, skipped, random, late_halt));
    plain.shares_queues = plain.by_due_dates && problem.has(Feature::alternatives);
    if (plain.shares_queues) keep_better(best, simulate(problem, plain, skipped, {}, random, late_halt));
    try_draws(problem, founding.draws, random, halt, best);
    return best;
}

std::optional<ScoredSolution> random_founder(const Problem& problem, Founding founding, Time least_makespan,
                                             Random& random, const Halt& halt) {
    ScoredSolution best;
    try_draws(problem, founding.draws, random, halt, best);
    if (founding.paces && !halt()) keep_better(best, paced_solution(problem, least_makespan, halt));
    if (best.score == worst_score) return std::nullopt;
    return best;
}

}  // namespace isleplan::memetic
