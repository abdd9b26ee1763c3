#include "search/memetic/network/dispatch.hpp"

#include <algorithm>
#include <limits>
#include <queue>

#include "model/assemblies/components.hpp"

namespace isleplan::memetic::network {
namespace {

constexpr struct {
    double stretch = 1.5;  ///< Work is taken to last this many times its least duration, with setups and waiting.
    std::size_t offers_per_machine = 4;
    std::size_t most_modes = 24;
    int turns_between_polls = 32;
} tuning;

/// For each product, the time at which it should be finished.
std::vector<double> aims_of_products(const Rules& rules, DispatchRule rule, const Skipped& skipped, Random& random) {
    const Problem& problem = rules.problem();
    std::vector<double> work(problem.part_count(), 0);
    double span = 0;
    for (OperationId id = 0; id < problem.operation_count(); ++id) {
        const double own = skipped[id] ? 0 : static_cast<double>(problem.least_duration(id)) / rules.capacity();
        work[problem.product_of(problem.part(id))] += own;
        span += own;
    }
    double last_due = 0;
    for (const PartCost cost : problem.reduction().costs) last_due = std::max(last_due, static_cast<double>(cost.due));
    std::vector<double> aims(problem.part_count());
    std::vector<std::pair<double, PartId>> turns;
    const auto products = static_cast<double>(rules.products().size());
    for (PartId part = 0; part < problem.part_count(); ++part) {
        const PartCost cost = problem.cost(part);
        aims[part] = cost.weight > 0 ? static_cast<double>(cost.due) : last_due + span;
        if (problem.product_of(part) != part) continue;
        const double weight = cost.weight > 0 ? static_cast<double>(cost.weight) / problem.mean_weight() : 1;
        turns.emplace_back(
            aims[part] + rule.ratio_weight * products * work[part] / weight + rule.noise * span * random.share(), part);
    }
    std::ranges::sort(turns);
    double done = 0;
    for (const auto& [turn, part] : turns)
        aims[part] += rule.stagger * ((done += tuning.stretch * work[part]) - aims[part]);
    return aims;
}

/// For each operation, about when it has to start: an aim passes back along the routes and to the components.
std::vector<double> urgencies(const Rules& rules, std::vector<double> finish, const Skipped& skipped) {
    const Problem& problem = rules.problem();
    const Instance& instance = problem.instance();
    std::vector<double> start(problem.operation_count());
    const std::vector<PartId> parts = components_first(instance).parts;
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
        double time = problem.cost(*part).weight > 0 || problem.product_of(*part) == *part ? finish[*part] : forever;
        for (const OperationId user : rules.users(*part)) time = std::min(time, start[user]);
        const std::vector<OperationId> route = any_route(instance, instance.parts[*part]);
        for (auto id = route.rbegin(); id != route.rend(); ++id) {
            const double own = static_cast<double>(problem.least_duration(*id) + instance.operations[*id].wait);
            start[*id] = time -= skipped[*id] ? 0 : tuning.stretch * own;
        }
    }
    return start;
}

class Dispatcher {
public:
    Dispatcher(const Rules& rules, DispatchRule rule, const Skipped& skipped, std::vector<double> urgency)
        : rules_(rules),
          problem_(rules.problem()),
          remainder_(*problem_.remainder()),
          rule_(rule),
          skipped_(skipped),
          urgency_(std::move(urgency)),
          timetable_(remainder_.outset()) {
        for (const Part& part : problem_.instance().parts) left_of_part_.push_back(part.operation_count);
        for (OperationId id = 0; const Operation& operation : problem_.instance().operations) {
            awaited_.push_back(operation.after.size() + (skipped[id] ? 0 : operation.needs.size()));
            if (awaited_.back() == 0) ready_.emplace(-urgency_[id], id);
            ++id;
        }
    }

    ScoredSolution run(const Halt& halt) && {
        std::size_t width = tuning.offers_per_machine * (problem_.machine_count() + 2);
        for (int turn = 1; !ready_.empty() || !offers_.empty(); ++turn) {
            if (turn % tuning.turns_between_polls == 0 && halt()) width = 1;
            while (!ready_.empty() && offers_.size() < width) admit_next();
            if (!offers_.empty()) take(std::ranges::min_element(offers_, {}, &Offer::rank));
        }
        timetable_.append_remaining_fixed();
        const Schedule& schedule = timetable_.schedule();
        return {solution_of(problem_, remainder_.from_source(schedule)), remainder_.score_of(schedule)};
    }

private:
    struct Offer {
        OperationId operation = none;
        Staffing staffing{};
        double rank = 0;
    };

    void admit_next() {
        const OperationId operation = ready_.top().second;
        ready_.pop();
        if (!skipped_[operation] && !rules_.is_fixed(operation)) return offers_.push_back(best_offer(operation));
        if (!skipped_[operation]) timetable_.append_around_fixed(remainder_.in_source(operation), {});
        release_successors(operation);
    }

    [[nodiscard]] Offer best_offer(OperationId operation) const {
        const std::span<const StaffedMode> modes = rules_.modes(operation);
        Offer best{operation};
        double least = std::numeric_limits<double>::max();
        for (const StaffedMode& mode : modes.first(std::min<std::size_t>(modes.size(), tuning.most_modes))) {
            const Staffing staffing = rules_.staffing(mode);
            const Booking booking = timetable_.offer_from_pool(remainder_.in_source(operation), staffing);
            const double extra =
                rule_.work_weight * static_cast<double>(booking.setup + mode.duration - modes.front().duration);
            const double score = static_cast<double>(booking.end) + extra;
            if (score >= least) continue;
            least = score;
            best = {operation,
                    {staffing.machine, booking.worker, staffing.unit_time},
                    static_cast<double>(booking.start - booking.setup) + extra +
                        rule_.urgency_weight * urgency_[operation]};
        }
        return best;
    }

    /// Other offers can only have become worse than an operation's best, so that stays unless it is itself touched.
    void take(std::vector<Offer>::iterator chosen) {
        const Offer taken = *chosen;
        offers_.erase(chosen);
        timetable_.append_around_fixed(remainder_.in_source(taken.operation), taken.staffing);
        for (Offer& offer : offers_) {
            if (offer.staffing.machine == taken.staffing.machine ||
                (offer.staffing.worker == taken.staffing.worker && taken.staffing.worker != none) ||
                problem_.part(offer.operation) == problem_.part(taken.operation))
                offer = best_offer(offer.operation);
        }
        release_successors(taken.operation);
    }

    void release_successors(OperationId operation) {
        const auto release = [&](OperationId next) {
            if (--awaited_[next] == 0) ready_.emplace(-urgency_[next], next);
        };
        std::ranges::for_each(problem_.successors(operation), release);
        if (--left_of_part_[problem_.part(operation)] > 0) return;
        for (const OperationId user : rules_.users(problem_.part(operation))) {
            if (!skipped_[user]) release(user);
        }
    }

    const Rules& rules_;
    const Problem& problem_;
    const Remainder& remainder_;
    DispatchRule rule_;
    const Skipped& skipped_;
    std::vector<double> urgency_;
    Timetable timetable_;
    std::vector<std::size_t> awaited_;  ///< By operation, its predecessors and components that have not had their turn.
    std::vector<int> left_of_part_;
    std::priority_queue<std::pair<double, OperationId>> ready_;
    std::vector<Offer> offers_;  ///< Those of the most urgent operations that are ready.
};

}  // namespace

DispatchRule DispatchRule::drawn(Random& random) {
    const auto small_share = [&] { return random.share() * random.share(); };
    return {.work_weight = 6 * small_share(),
            .urgency_weight = 2 * small_share(),
            .stagger = random.share(),
            .ratio_weight = 4 * small_share(),
            .noise = 0.3 * small_share()};
}

ScoredSolution dispatched(const Rules& rules, DispatchRule rule, const Skipped& skipped, Random& random,
                          const Halt& halt) {
    return Dispatcher(rules, rule, skipped, urgencies(rules, aims_of_products(rules, rule, skipped, random), skipped))
        .run(halt);
}

}  // namespace isleplan::memetic::network
