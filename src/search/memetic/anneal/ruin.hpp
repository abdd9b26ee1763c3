#pragma once

#include <vector>

#include "search/memetic/anneal/transfers.hpp"
#include "search/memetic/objective/costs.hpp"

namespace isleplan::memetic {

/// Each kind of ruin is drawn in proportion to its weight here.
struct RuinMix {
    double cluster = 0;
    double trade = 0;
    double string = 0;
    double branch = 0;
    double parts = 0;
    double plants = 0;
    double campaign = 0;
    double growth_rate = 0;  ///< The rate at which a cluster gets one more operation.
    /// Most repairs would only restore the solution, so at this rate the first operation may not return to its place.
    double forcing_rate = 0;
};

/// What a kind of ruin works with.
struct RuinContext {
    const Graph& graph;
    Costs& costs;
    const RuinMix& ruins;
    Random& random;
    Effort& effort;
    const Transfers* transfers = nullptr;  ///< Null unless `ruin_trade` is among the kinds.
    MoveLimits limits{};
    std::vector<OperationId> sequence{};  ///< Scratch space.

    /// A random one of the operations that the graph holds.
    [[nodiscard]] OperationId any_operation();
    /// The same, but more often one on a critical path.
    [[nodiscard]] OperationId any_centre();
    /// An operation that is close to one of `ruin` on its machine, in its route or in time. It may be in the ruin, or
    /// `none`.
    [[nodiscard]] OperationId any_neighbour(const Ruin& ruin);
    /// At the forcing rate, forbids the first removal to return to its place.
    void may_force_first(Ruin& ruin);
    /// The operation that runs on `machine` at `moment`, or else the next or the last one there.
    [[nodiscard]] OperationId running_at(MachineId machine, Time moment) const;
};

[[nodiscard]] bool holds(const Ruin& ruin, OperationId operation);

using RuinKind = void (*)(RuinContext&, Ruin&);

/// Adds up to `draws` operations that are close to those in `ruin`, and shuffles them all.
void add_neighbours_and_shuffle(RuinContext& context, Ruin& ruin, int draws);

// The kinds of ruin. Each fills an empty ruin, or leaves it empty if it finds nothing worth trying.

/// Operations that are close to each other on a machine, in a route or in time.
void ruin_cluster(RuinContext& context, Ruin& ruin);
/// A chain of operations, each of which makes room on its machine for the one before, and perhaps a neighbour.
void ruin_trade(RuinContext& context, Ruin& ruin);
/// A string of operations that saves setups elsewhere on its machine.
void ruin_string(RuinContext& context, Ruin& ruin);
/// The operations of a choice's present branch, which leave, and those of another branch, which enter.
void ruin_branch(RuinContext& context, Ruin& ruin);
/// The whole route of a part, and perhaps those of parts that are close to it.
void ruin_parts(RuinContext& context, Ruin& ruin);
/// A part, or a stretch of its route, that goes to another plant, and perhaps a part that comes from there.
void ruin_plants(RuinContext& context, Ruin& ruin);
/// A run of one family on a machine, or the whole parts of that run, which may go to another plant.
void ruin_campaign(RuinContext& context, Ruin& ruin);

}  // namespace isleplan::memetic
