#pragma once

#include <algorithm>
#include <initializer_list>
#include <utility>
#include <vector>

#include "search/memetic/effort.hpp"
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
    double critical_rate = 0.35;  ///< The share of the ruins that begin on a critical path.
};

/// What a kind of ruin works with, on the graph or on the network. A kind fills an empty ruin, or leaves it empty if it
/// finds nothing worth trying. Those that serve both also ask for `any_neighbour`, `running_at` and `add_whole`.
template <typename AnyGraph, typename AnyCosts>
struct RuinContextOf {
    const AnyGraph& graph;
    AnyCosts& costs;
    const RuinMix& ruins;
    Random& random;
    Effort& effort;
    std::vector<OperationId> sequence{};  ///< Scratch space.

    /// A random one of the operations that the graph holds.
    [[nodiscard]] OperationId any_operation() {
        while (true) {
            const OperationId operation = random.below(graph.problem().operation_count());
            if (graph.holds(operation)) return operation;
        }
    }

    /// The same, but more often one on a critical path.
    [[nodiscard]] OperationId any_centre() {
        const OperationId drawn = any_operation();
        return random.chance(ruins.critical_rate) ? costs.any_critical(drawn) : drawn;
    }

    /// At the forcing rate, forbids the first removal to return to its place.
    void may_force_first(Ruin& ruin) {
        if (!ruin.empty() && random.chance(ruins.forcing_rate)) ruin.front().fate = Fate::moves;
    }
};

[[nodiscard]] inline bool holds(const Ruin& ruin, OperationId operation) {
    return std::ranges::find(ruin, operation, &Removal::operation) != ruin.end();
}

/// The nearest operation that the ruin does not hold, in one direction along a line.
[[nodiscard]] OperationId beyond(const auto& graph, const Ruin& ruin, OperationId operation, Axis axis, bool forward) {
    while (holds(ruin, operation)) operation = forward ? graph.next(axis, operation) : graph.previous(axis, operation);
    return operation;
}

/// One of `kinds` in proportion to its weight, or the first if all weigh nothing.
template <typename Kind>
[[nodiscard]] Kind draw_weighted(std::initializer_list<std::pair<double, Kind>> kinds, Random& random) {
    double left = 0;
    for (const auto& [weight, kind] : kinds) left += weight;
    left *= random.share();
    for (const auto& [weight, kind] : kinds) {
        if ((left -= weight) < 0) return kind;
    }
    return kinds.begin()->second;
}

}  // namespace isleplan::memetic
