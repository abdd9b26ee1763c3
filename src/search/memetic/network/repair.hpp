#pragma once

#include <vector>

#include "search/memetic/network/objective/costs.hpp"

namespace isleplan::memetic::network {

/// Carries out ruins: unassigns their operations and puts each back where it costs least.
class Repair {
public:
    Repair(Network& network, Costs& costs, Random& random, Effort& effort)
        : network_(network), costs_(costs), random_(random), effort_(effort) {}

    /// Keeps the result and returns true if it is a change that meets `acceptance`; else the solution is as before.
    /// The ruin loses its fixed operations.
    bool attempt(Ruin& ruin, const Acceptance& acceptance);

private:
    void take_out(const Ruin& ruin);
    bool put_back(const Removal& removal, const Place& vacated, Cost limit);
    void find_route_gaps(OperationId operation);
    void draw_modes(const Removal& removal);
    [[nodiscard]] bool has_changed(const Ruin& ruin) const;

    Network& network_;
    Costs& costs_;
    Random& random_;
    Effort& effort_;
    Time centre_ = 0;
    std::vector<Place> former_;    ///< The place of each removal before the ruin.
    std::vector<Place> vacated_;   ///< The same, once the later ones were unassigned.
    std::vector<Gap> route_gaps_;  ///< The gaps in its route where the precedences let an operation return.
    std::vector<const StaffedMode*> modes_;
};

}  // namespace isleplan::memetic::network
