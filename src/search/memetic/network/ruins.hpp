#pragma once

#include "search/memetic/anneal/ruin_context.hpp"
#include "search/memetic/network/objective/costs.hpp"

namespace isleplan::memetic::network {

/// What the kinds of ruin work with on a network, where operations are also close through workers and components.
struct Ruins : RuinContextOf<Network, Costs> {
    /// Fills an empty ruin with one of a random kind, or leaves it empty.
    void draw(Ruin& ruin);

    /// An operation that is close to one of `ruin`. It may be in the ruin, or `none`.
    [[nodiscard]] OperationId any_neighbour(const Ruin& ruin);
    /// The operation that runs on `machine` at `moment`, or else the next or the last one there.
    [[nodiscard]] OperationId running_at(MachineId machine, Time moment) const {
        return graph.running_at(on_machine, machine, moment);
    }
    /// Adds the route of `part`. Often its components come first, so that an assembly moves as one.
    void add_whole(Ruin& ruin, PartId part);
};

}  // namespace isleplan::memetic::network
