#pragma once

#include <vector>

#include "search/memetic/anneal/ruin.hpp"
#include "search/memetic/graph/insertion.hpp"

namespace isleplan::memetic {

/// The annealer's costs. They are doubles because the weighted makespan could overflow a `Time`.
using Cost = double;

/// What a repair must achieve. A solution costs its work plus its weighted makespan: the work shows the way on the
/// plateaus of the makespan.
struct Acceptance {
    double makespan_weight = 1;
    Cost worsening = 0;  ///< By how much the cost may rise.
    Cost leeway = 0;     ///< By how much more while the repair is unfinished, since an insertion can shorten setups.
};

/// Carries out ruins: takes their operations out and puts each back where it costs least.
class Repair {
public:
    Repair(Graph& graph, const Tuning& tuning, Random& random, Effort& effort)
        : graph_(graph), tuning_(tuning), random_(random), effort_(effort) {}

    /// Keeps the result and returns true if it meets `acceptance`; else the solution is as before.
    bool attempt(const Ruin& ruin, const Acceptance& acceptance);

private:
    Time take_out(const Ruin& ruin);
    [[nodiscard]] Cost cost() const;
    [[nodiscard]] Time least_duration(const Removal& removal) const;
    void find_route_gaps(OperationId operation);
    [[nodiscard]] Insertion cheapest_behind(const Mode& mode, OperationId follows) const;
    [[nodiscard]] Insertion cheapest(const Removal& removal, Cost room);
    void undo(const Ruin& ruin, std::size_t unmoved, std::size_t returned);

    Graph& graph_;
    const Tuning& tuning_;
    Random& random_;
    Effort& effort_;
    double makespan_weight_ = 1;
    std::vector<Slot> vacated_;    ///< The old slot of each removal. They must be restored in this order.
    std::vector<Gap> route_gaps_;  ///< The gaps in its route where the precedences let an operation return.
};

}  // namespace isleplan::memetic
