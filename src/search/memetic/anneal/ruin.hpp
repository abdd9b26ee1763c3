#pragma once

#include <vector>

#include "model/random.hpp"
#include "search/memetic/anneal/transfers.hpp"
#include "search/memetic/effort.hpp"
#include "search/memetic/graph/critical_path.hpp"
#include "search/memetic/graph/graph.hpp"
#include "search/memetic/objective/removal.hpp"

namespace isleplan::memetic {

/// What a kind of ruin works with.
struct RuinContext {
    const Graph& graph;
    const Tuning& tuning;
    Random& random;
    Effort& effort;
    const Transfers* transfers = nullptr;  ///< Null unless `ruin_trade` is among the kinds.
    MoveLimits limits{};
    std::vector<PathStep> path{};         ///< Scratch space.
    std::vector<OperationId> sequence{};  ///< Scratch space.

    /// A random one of the operations that the graph holds.
    [[nodiscard]] OperationId any_operation();
};

using RuinKind = void (*)(RuinContext&, Ruin&);

/// Adds up to `draws` operations that are close to those in `ruin`, and shuffles them all.
void add_neighbours_and_shuffle(RuinContext& context, Ruin& ruin, int draws);

/// Adds the operation that runs on `machine` at about `moment`, if there is one that `ruin` lacks.
void add_running_at(RuinContext& context, Ruin& ruin, MachineId machine, Time moment);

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

}  // namespace isleplan::memetic
