#pragma once

#include "search/memetic/anneal/ruin_context.hpp"
#include "search/memetic/anneal/transfers.hpp"

namespace isleplan::memetic {

/// What the kinds of ruin work with on the graph.
struct RuinContext : RuinContextOf<Graph, Costs> {
    const Transfers* transfers = nullptr;  ///< Null unless `ruin_trade` is among the kinds.
    MoveLimits limits{};

    /// An operation that is close to one of `ruin` on its machine, in its route or in time. It may be in the ruin, or
    /// `none`.
    [[nodiscard]] OperationId any_neighbour(const Ruin& ruin);
    /// The operation that runs on `machine` at `moment`, or else the next or the last one there.
    [[nodiscard]] OperationId running_at(MachineId machine, Time moment) const;
    /// Adds the route of `part`, unless there would be too many operations to place again.
    void add_whole(Ruin& ruin, PartId part) const;
};

using RuinKind = void (*)(RuinContext&, Ruin&);

/// A chain of operations, each of which makes room on its machine for the one before, and perhaps a neighbour.
void ruin_trade(RuinContext& context, Ruin& ruin);
/// A string of operations that saves setups elsewhere on its machine.
void ruin_string(RuinContext& context, Ruin& ruin);

}  // namespace isleplan::memetic
