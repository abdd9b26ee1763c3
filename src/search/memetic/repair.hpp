#pragma once

#include <vector>

#include "search/memetic/insertion.hpp"
#include "search/memetic/ruin.hpp"

namespace isleplan::memetic {

/// The annealer's costs. They are wide because the makespan counts once for each machine.
using Cost = double;

/// What the annealer minimises: the makespan on every machine, plus the work. The work shows the way on the plateaus of
/// the makespan.
inline Cost cost_of(const Graph& graph) {
    return static_cast<Cost>(graph.makespan()) * graph.shop().machine_count() + static_cast<Cost>(graph.work());
}

/// Carries out ruins: takes their operations out and puts each back where it costs least.
class Repair {
public:
    Repair(Graph& graph, Random& random, Effort& effort) : graph_(graph), random_(random), effort_(effort) {}

    /// Keeps the result and returns true if it costs at most `limit`; else the plan is as before. An insertion can
    /// shorten setups, so an unfinished repair goes on until it is `leeway` past the limit.
    bool attempt(const Ruin& ruin, Cost limit, Cost leeway);

private:
    [[nodiscard]] Time least_duration(const Removal& removal) const;
    void find_route_gaps(OperationId operation);
    [[nodiscard]] Insertion cheapest_behind(const Option& option, OperationId follows) const;
    [[nodiscard]] Insertion cheapest(const Removal& removal, Cost room);
    void undo(std::span<const Removal> returned);

    Graph& graph_;
    Random& random_;
    Effort& effort_;
    std::vector<Slot> vacated_;
    std::vector<Gap> route_gaps_;  ///< Those that the precedences allow the operation in hand.
};

}  // namespace isleplan::memetic
