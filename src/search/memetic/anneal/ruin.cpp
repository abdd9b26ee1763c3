#include "search/memetic/anneal/ruin.hpp"

#include <algorithm>

namespace isleplan::memetic {
namespace {

bool holds(const Ruin& ruin, OperationId operation) {
    return std::ranges::find(ruin, operation, &Removal::operation) != ruin.end();
}

/// A random operation that stands on `machine`, or `none` if a few draws find none.
OperationId any_on(RuinContext& context, MachineId machine) {
    for (int draws = 0; draws < context.tuning.machine_draws; ++draws) {
        const Mode* mode = context.random.one_of(context.graph.shop().modes_on(machine));
        if (&context.graph.mode(mode->operation) == mode) return mode->operation;
    }
    return none;
}

/// The operation that runs on `machine` at `moment`, or else the next or the last one there.
OperationId running_at(const Graph& graph, MachineId machine, Time moment) {
    OperationId operation = graph.first(on_machine, machine);
    while (operation != graph.last_on(machine) && graph.end(operation) < moment) {
        operation = graph.next(on_machine, operation);
    }
    return operation;
}

/// The nearest operation in one direction along a line that the ruin does not hold.
OperationId beyond(const Graph& graph, const Ruin& ruin, OperationId operation, Axis axis, bool forward) {
    while (holds(ruin, operation)) operation = forward ? graph.next(axis, operation) : graph.previous(axis, operation);
    return operation;
}

OperationId any_neighbour(RuinContext& context, const Ruin& ruin, OperationId operation) {
    const Graph& graph = context.graph;
    Random& random = context.random;
    switch (random.below(4)) {
        case 0:
            return beyond(graph, ruin, operation, on_machine, random.below(2) == 0);
        case 1:
            return beyond(graph, ruin, operation, in_route, random.below(2) == 0);
        case 2:
            return running_at(graph, random.one_of(graph.shop().modes(operation)).machine,
                              graph.head(operation) + graph.mode(operation).duration / 2);
        default:
            return any_on(context, graph.mode(operation).machine);
    }
}

}  // namespace

void add_neighbours_and_shuffle(RuinContext& context, Ruin& ruin, int draws) {
    context.effort.spend(steps::neighbour_draw * draws);
    for (; draws > 0; --draws) {
        const OperationId neighbour = any_neighbour(context, ruin, context.random.one_of(ruin).operation);
        if (neighbour != none && !holds(ruin, neighbour)) ruin.push_back({neighbour});
    }
    context.random.shuffle(ruin);
}

void ruin_cluster(RuinContext& context, Ruin& ruin) {
    OperationId centre = context.random.below(context.graph.shop().operation_count());
    if (context.random.chance(context.tuning.critical_centre_rate)) {
        trace_critical_path(context.graph, context.random, context.path);
        context.effort.spend(steps::path_operation * std::ssize(context.path));
        centre = context.random.one_of(context.path).operation;
    }
    ruin.push_back({centre});
    add_neighbours_and_shuffle(context, ruin, context.random.between(1, context.tuning.cluster_neighbours));
}

}  // namespace isleplan::memetic
