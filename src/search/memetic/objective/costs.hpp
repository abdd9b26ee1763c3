#pragma once

#include <span>

#include "model/random.hpp"
#include "search/memetic/effort.hpp"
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
};

/// All that the annealer asks about the objective, for the graph that it works on.
/// The makespan has one of these, and all weighted sums share another.
class Costs {
public:
    virtual ~Costs() = default;

    /// Sets the temperature for one turn, as a multiple of the objective's own unit, and draws what it accepts.
    virtual Acceptance begin_turn(double heat, double share_spent) = 0;

    /// Announces a ruin while its operations are still in the graph.
    virtual void begin_repair(const Ruin& /*ruin*/) {}

    [[nodiscard]] virtual Score score() const = 0;
    /// What is annealed: the objective, with terms that show the way on its plateaus.
    [[nodiscard]] virtual Cost cost() const = 0;
    /// The least that operations of this total duration add to the cost.
    [[nodiscard]] virtual Cost cost_of_work(Time work) const = 0;

    /// The best insertion of the first of `to_place` into one of `route_gaps`. It has no mode if none is safe from
    /// cycles, or if all add more than `room` to the cost.
    [[nodiscard]] virtual Insertion cheapest(std::span<const Removal> to_place, std::span<const Gap> route_gaps,
                                             Cost room) = 0;
};

/// The modes in which `removal` may return.
inline std::span<const Mode> modes_of(const Problem& problem, const Removal& removal) {
    return removal.mode != nullptr ? std::span(removal.mode, 1) : problem.modes(removal.operation);
}

/// A cost as a limit on times, which cannot overflow.
inline Time whole_time(Cost cost) { return static_cast<Time>(std::clamp(cost, 0.0, 0x1p60)); }

}  // namespace isleplan::memetic
