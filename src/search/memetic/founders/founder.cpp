#include "search/memetic/founders/founder.hpp"

#include <algorithm>
#include <utility>

#include "search/memetic/founders/balance.hpp"
#include "search/memetic/founders/level_by_due.hpp"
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
    double least_tolerance = 2;  ///< Of loads that are level by due date.
    double most_tolerance = 40;
    double plan_noise = 0.1;  ///< The most that an operation's work is raised when plans are picked, as a share.
} tuning;

void keep_better(ScoredSolution& best, std::optional<ScoredSolution> other) {
    if (other && other->score < best.score) best = std::move(*other);
}

Halt delayed(const Halt& halt, std::chrono::milliseconds delay) {
    using std::chrono::steady_clock;
    return [&halt, delay, first_heard = steady_clock::time_point::max()]() mutable {
        if (!halt()) return false;
        const steady_clock::time_point now = steady_clock::now();
        first_heard = std::min(first_heard, now);
        return now - first_heard >= delay;
    };
}

DispatchRule draw_rule(Random& random) {
    return {.duration_weight = tuning.duration_weight * random.share(),
            .backlog_weight = tuning.backlog_weight * random.share(),
            .setup_weight = tuning.setup_weight * random.share()};
}

/// A share that is mostly small, for a weight whose right order of magnitude is unknown.
double small_share(Random& random) {
    const double share = random.share();
    return share * share;
}

/// The draws of one founder, and the best that they have given.
struct Draws {
    const Problem& problem;
    Random& random;
    const Halt& halt;
    ScoredSolution& best;

    void try_balanced(Grain grain) {
        const Skipped skipped = draw_plans(problem, true, random);
        const std::vector<MachineId> machine = problem.has(Feature::alternatives)
                                                   ? balanced_machines(problem, skipped, grain, random, halt)
                                                   : std::vector<MachineId>();
        const DispatchRule rule = draw_rule(random);
        if (!problem.has(Feature::weighted_sum))
            return keep_better(best, simulate(problem, rule, skipped, machine, random, halt));
        DispatchRule for_sum = rule;
        for_sum.setup_weight = tuning.setup_weight_by_due_dates * random.share();
        try_for_sum(for_sum, rule, skipped, machine);
    }

    void try_level_by_due(Grain grain) {
        const Skipped skipped = draw_plans(problem, true, random);
        const double tolerance = tuning.least_tolerance + tuning.most_tolerance * small_share(random);
        DispatchRule rule = draw_rule(random);
        DispatchRule for_sum = rule;
        for_sum.duration_weight *= small_share(random) / 2;
        for_sum.backlog_weight /= 2;
        for_sum.setup_weight = 5 * tuning.setup_weight_by_due_dates * small_share(random);
        rule.setup_weight *= small_share(random) / 2;
        try_for_sum(for_sum, rule, skipped, machines_level_by_due(problem, skipped, grain, tolerance));
    }

    /// Where due dates leave room, the rule for the makespan meets them too, and ends much sooner than theirs.
    void try_for_sum(DispatchRule for_sum, DispatchRule for_makespan, const Skipped& skipped,
                     std::span<const MachineId> machine) {
        for_sum.by_due_dates = true;
        keep_better(best, simulate(problem, for_sum, skipped, machine, random, halt));
        if (halt() || !problem.has(Feature::due_dates)) return;
        const Deliveries deliveries = deliveries_within(problem, best.score.makespan);
        for_makespan.deliveries = deliveries;
        keep_better(best, simulate(problem, for_makespan, skipped, machine, random, halt));
    }
};

/// Whether a part had better stay in one plant shows only in the schedule, so both ways are tried.
void try_draws(const Problem& problem, Founding founding, Random& random, const Halt& halt, ScoredSolution& best) {
    Draws draws{problem, random, halt, best};
    for (int draw = 0; draw < founding.draws + founding.draws_by_due; ++draw) {
        for (const Grain grain : {Grain::operations, Grain::parts}) {
            if (halt()) return;
            if (grain == Grain::parts && !problem.has(Feature::plant_choice)) continue;
            draw < founding.draws ? draws.try_balanced(grain) : draws.try_level_by_due(grain);
        }
    }
}

}  // namespace

Skipped draw_plans(const Problem& problem, bool has_noise, Random& random) {
    const double noise = has_noise ? tuning.plan_noise : 0;
    std::vector<double> work(problem.has(Feature::choices) ? problem.operation_count() : 0);
    for (OperationId operation = 0; operation < std::ssize(work); ++operation) {
        work[operation] = static_cast<double>(problem.least_duration(operation)) * (1 + noise * random.share());
    }
    return skipped_by(problem.instance(), cheapest_picks(problem.choices(), work));
}

ScoredSolution first_founder(const Problem& problem, Founding founding, const std::optional<Schedule>& start_from,
                             Random& random, const Halt& halt) {
    const Halt late_halt = delayed(halt, founding.grace);
    const Skipped skipped = draw_plans(problem, false, random);
    DispatchRule plain{.by_due_dates = problem.has(Feature::weighted_sum)};
    ScoredSolution best;
    if (start_from) best = scored(problem, solution_of(problem, *start_from));
    keep_better(best, simulate_to_the_end(problem, plain, skipped, random, late_halt));
    plain.shares_queues = plain.by_due_dates && problem.has(Feature::alternatives);
    if (plain.shares_queues) keep_better(best, simulate(problem, plain, skipped, {}, random, late_halt));
    try_draws(problem, founding, random, halt, best);
    return best;
}

std::optional<ScoredSolution> random_founder(const Problem& problem, Founding founding, Time least_makespan,
                                             Random& random, const Halt& halt) {
    ScoredSolution best;
    try_draws(problem, founding, random, halt, best);
    if (founding.paces && !halt()) keep_better(best, paced_solution(problem, least_makespan, halt));
    if (best.score == worst_score) return std::nullopt;
    return best;
}

}  // namespace isleplan::memetic
