#pragma once

#include <vector>

#include "search/memetic/objective/costs.hpp"

namespace isleplan::memetic {

/// Carries out ruins: takes their operations out and puts each back where it costs least.
class Repair {
public:
    Repair(Graph& graph, Costs& costs, Effort& effort) : graph_(graph), costs_(costs), effort_(effort) {}

    /// Keeps the result and returns true if it is a change that meets `acceptance`; else the solution is as before.
    bool attempt(const Ruin& ruin, const Acceptance& acceptance);

private:
    void refresh(const Ruin& ruin);
    Time take_out(const Ruin& ruin);
    [[nodiscard]] Time least_duration(const Removal& removal) const;
    [[nodiscard]] Time flow(const Removal& removal) const;
    void find_route_gaps(OperationId operation);
    [[nodiscard]] Insertion cheapest_behind(const Mode& mode, OperationId follows) const;
    void undo(const Ruin& ruin, std::size_t unmoved, std::size_t returned);

    Graph& graph_;
    Costs& costs_;
    Effort& effort_;
    std::vector<Place> vacated_;   ///< The old place of each removal. They must be restored in this order.
    std::vector<Time> flows_;      ///< See `Return`.
    std::vector<Gap> route_gaps_;  ///< The gaps in its route where the precedences let an operation return.
};

}  // namespace isleplan::memetic
