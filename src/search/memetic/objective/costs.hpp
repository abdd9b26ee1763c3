#pragma once

#include <span>

#include "model/random.hpp"
#include "search/memetic/graph/insertion.hpp"
#include "search/memetic/objective/removal.hpp"

namespace isleplan::memetic {

/// The annealer's costs. They are doubles because weighted times could overflow a `Time`.
using Cost = double;

/// What a repair must achieve.
struct Acceptance {
    Cost worsening = 0;  ///< By how much the cost may rise.
    Cost leeway = 0;     ///< By how much more while the repair is unfinished, since an insertion can shorten setups.
    MoveLimits limits;
    Score worst = worst_score;
};

/// The question where the first of some removals should return.
struct Return {
    std::span<const Removal> removals;  ///< Those that are still to return.
    std::span<const Gap> route_gaps;    ///< Where the precedences let the first stand in its route.
    Place banned;
    Cost room = 0;  ///< The most that it may add to the cost.
    /// For each of the removals, how much later it made its part finish, with its transport but without any waiting.
    std::span<const Time> flows;
};

/// All that the annealer asks about the objective, for the graph that it works on.
/// The makespan has one of these, and all weighted sums share another.
class Costs {
public:
    virtual ~Costs() = default;

    /// Sets the temperature for one turn, as a multiple of the objective's own unit, and draws what it accepts.
    virtual Acceptance begin_turn(double heat, double share_spent) = 0;

    // A repair announces its ruin while the operations are still in the graph, each refresh of the graph, and its end.
    virtual void begin_repair(const Ruin& /*ruin*/) {}
    virtual void follow_refresh(const Ruin& /*ruin*/) {}
    virtual void end_repair(bool /*accepted*/) {}

    [[nodiscard]] virtual Score score() const = 0;
    /// What is annealed: the objective, with terms that show the way on its plateaus.
    [[nodiscard]] virtual Cost cost() const = 0;
    /// The least that operations of this total duration add to the cost.
    [[nodiscard]] virtual Cost cost_of_work(Time work) const = 0;

    /// An operation on a path that decides the objective.
    [[nodiscard]] virtual OperationId any_critical(OperationId drawn) = 0;

    /// The best insertion. It has no mode if none is safe from cycles, or if none seems to fit the room.
    [[nodiscard]] virtual Insertion cheapest(const Return& wanted) = 0;
};

/// A cost as a limit on times, which cannot overflow.
inline Time whole_time(Cost cost) { return static_cast<Time>(std::clamp(cost, 0.0, 0x1p60)); }

}  // namespace isleplan::memetic
