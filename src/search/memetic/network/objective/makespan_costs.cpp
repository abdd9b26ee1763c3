#include "search/memetic/network/objective/makespan_costs.hpp"

#include <cmath>
#include <limits>

namespace isleplan::memetic::network {
namespace {

/// Times are in mean durations.
constexpr struct {
    /// The makespan's weight as a cooling starts, for each root of the capacity, and what the idle share adds.
    double first_weight = 0.32;
    double first_weight_if_idle = 3;
    double work_discount = 25;  ///< Times the square of the idle share.
    double heat_if_idle = 6;
    double aim = 0.18;              ///< How far ahead of the best makespan products should be finished.
    double overrun_weight = 0.45;   ///< What each costs beyond that, as a share of the makespan's weight.
    double path_weight = 0.33;      ///< What a place costs for each tick of the longest path through it, against work.
    double least_path_share = 0.2;  ///< What is left of that where work counts for nothing.
    double leeway = 3;              ///< In temperatures.
    double reach = 18;              ///< How far from a ruin its operations may return.
    double early_setups = 2;        ///< Places are tried from this many mean setups before the material is there.
} tuning;

}  // namespace

MakespanCosts::MakespanCosts(const Network& network, double idle_share, Time best_makespan, Random& random,
                             Effort& effort)
    : network_(network),
      rules_(network.rules()),
      random_(random),
      effort_(effort),
      changes_(network),
      aim_(best_makespan - whole_time(tuning.aim * network.problem().mean_duration())),
      first_weight_(tuning.first_weight + tuning.first_weight_if_idle * idle_share),
      work_weight_(1 / (1 + tuning.work_discount * idle_share * idle_share)),
      heat_factor_(1 + tuning.heat_if_idle * idle_share),
      path_weight_(tuning.path_weight * (work_weight_ + tuning.least_path_share)) {}

/// While the makespan weighs little, operations pass freely to quicker machines. In the end it counts once for each
/// operation that can be done at a time, as the work does.
Acceptance MakespanCosts::begin_turn(double heat, double share_spent) {
    const Problem& problem = network_.problem();
    const double capacity = rules_.capacity();
    const double first_weight = std::min(capacity, first_weight_ * std::sqrt(capacity));
    makespan_weight_ = first_weight + (capacity - first_weight) * share_spent;
    const double temperature = heat_factor_ * heat * static_cast<double>(network_.work() + 1) / problem.planned_count();
    return {.worsening = temperature * random_.exponential(),
            .leeway = problem.has(Feature::setups) ? tuning.leeway * temperature : 0,
            .limits = {}};
}

Cost MakespanCosts::cost() const {
    Time overrun = 0;
    for (const PartId part : rules_.products()) {
        const OperationId last = network_.last(in_route, part);
        if (last != none) overrun += std::max<Time>(network_.times(last).end + network_.mode(last).wait - aim_, 0);
    }
    return (static_cast<Cost>(network_.makespan()) + changes_.total() +
            tuning.overrun_weight * static_cast<Cost>(overrun)) *
               makespan_weight_ +
           cost_of_work(network_.work());
}

OperationId MakespanCosts::any_critical(OperationId /*drawn*/) {
    OperationId latest = none;
    int ties = 0;
    for (const PartId part : rules_.products()) {
        const OperationId last = network_.last(in_route, part);
        const Time finish = network_.times(last).end + network_.mode(last).wait;
        if (finish == network_.makespan() && random_.below(++ties) == 0) latest = last;
    }
    return any_on_path_to(network_, latest, random_, effort_, path_);
}

/// `excess` is by how much the longest path through an operation passes the makespan.
inline Cost MakespanCosts::score_of(Time work, Time excess, Cost for_changes) const {
    return cost_of_work(work) + makespan_weight_ * for_changes +
           static_cast<Cost>(excess) * (path_weight_ + (excess > 0 ? makespan_weight_ : 0));
}

/// The latest open start that keeps the deadlines of the next operations on the machine and with the worker.
inline Time MakespanCosts::latest_for_followers(const Insertion& insertion) const {
    const StaffedMode& mode = *insertion.mode;
    Time latest = forever;
    if (const OperationId after = insertion.gaps[with_worker].after; after != none)
        latest = rules_.open_time(mode, network_.deadline(after).begin) - (mode.is_attended ? mode.duration : 0);
    const OperationId after = insertion.gaps[on_machine].after;
    if (after == none) return latest;
    const Deadline& due = network_.deadline(after);
    if (insertion.next_setup == network_.setup(after))
        return std::min(latest, rules_.open_time(mode, due.begin) - mode.duration);
    const StaffedMode& next = network_.mode(after);
    const Time begin = rules_.begin(next, due.start, insertion.next_setup);
    // A longer setup may not fit behind its worker or its material, however early this one ends.
    const Time held =
        std::max(network_.times(network_.previous(with_worker, after)).worker_leaves,
                 rules_.setups_are_attached() ? rules_.moment(next, network_.times(after).arrival.first_load) : 0);
    return std::min({latest, rules_.open_time(mode, begin) - mode.duration, insertion.open_start + begin - held});
}

void MakespanCosts::try_mode(const StaffedMode& mode, Gap route, const Return& wanted, Candidate& best) {
    const Problem& problem = network_.problem();
    const Insertions insertions(network_, mode, route);
    const Time offset = rules_.open_time(mode, network_.target()) - rules_.open_time(mode, network_.makespan());
    const Time for_receivers = network_.latest_for_receivers(mode, route.after);
    const auto is_hopeless = [&](Time work, Time excess, Cost for_changes) {
        return score_of(work, excess, for_changes) >= best.score ||
               cost_of_work(work) + makespan_weight_ * (static_cast<Cost>(std::max<Time>(excess, 0)) + for_changes) >
                   wanted.room;
    };
    effort_.spend(steps::network_visit(rules_.has_calendars()) * 2);
    const Time least_work = mode.duration - whole_time(problem.mean_setup());
    if (is_hopeless(least_work, insertions.ready() - for_receivers + offset, changes_.least_for(mode))) return;

    const Time reach = whole_time(tuning.reach * problem.mean_duration());
    const Time ready = rules_.moment(mode, insertions.ready()) - whole_time(tuning.early_setups * problem.mean_setup());
    const Time from = std::max(ready, std::min(wanted.centre, rules_.moment(mode, for_receivers)) - reach);
    const Time until = rules_.open_time(mode, std::max(from, wanted.centre) + reach);
    const auto turn = [&](OperationId operation) { return network_.deadline(operation).begin; };
    const auto consider = [&](const Insertion& insertion) {
        effort_.spend(steps::network_visit(rules_.has_calendars()));
        const Time start = insertion.open_start;
        const Time excess = start - std::min(for_receivers, latest_for_followers(insertion)) + offset;
        const Cost for_changes = changes_.of(insertion);
        if (!is_hopeless(insertion.added_work, excess, for_changes) && is_safe_from_cycles(network_, insertion) &&
            insertion.place() != wanted.banned)
            best = {insertion.place(), score_of(insertion.added_work, excess, for_changes)};
        return start <= until && !is_hopeless(least_work, start - for_receivers + offset, changes_.least_for(mode));
    };
    for_each_candidate(network_, mode, std::max(ready, wanted.centre), wanted.vacated, random_,
                       [&](WorkerId worker) { insertions.for_each(worker, from, turn, consider); });
}

Place MakespanCosts::cheapest(const Return& wanted) {
    Candidate best{.score = std::numeric_limits<Cost>::max()};
    changes_.look_at(wanted.modes.front()->operation, effort_);
    for (const StaffedMode* mode : wanted.modes) {
        if (cost_of_work(mode->duration) > wanted.room) break;
        for (const Gap route : wanted.route_gaps) try_mode(*mode, route, wanted, best);
    }
    return best.place;
}

}  // namespace isleplan::memetic::network
