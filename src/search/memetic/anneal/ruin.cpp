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
        const Mode* mode = context.random.one_of(context.graph.problem().modes_on(machine));
        if (context.graph.machine(mode->operation) == machine) return mode->operation;
    }
    return none;
}

/// The operation that runs on `machine` at `moment`, or else the next or the last one there.
OperationId running_at(const Graph& graph, MachineId machine, Time moment) {
    OperationId operation = graph.first(on_machine, machine);
    while (operation != graph.last(on_machine, machine) && graph.end(operation) < moment) {
        operation = graph.next(on_machine, operation);
    }
    return operation;
}

/// The nearest operation that the ruin does not hold, in one direction along a machine or a route.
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
            return running_at(graph, random.one_of(graph.problem().modes(operation)).machine,
                              graph.head(operation) + graph.mode(operation).duration / 2);
        default:
            return any_on(context, graph.mode(operation).machine);
    }
}

/// An operation on a longest path: to the makespan or, where a sum is minimised, to the end of the part of `drawn`.
OperationId any_critical(RuinContext& context, OperationId drawn) {
    const Graph& graph = context.graph;
    if (graph.problem().minimises_sum()) {
        trace_path_to(graph, graph.last(in_route, graph.problem().part(drawn)), context.random, context.path);
    } else {
        trace_critical_path(graph, context.random, context.path);
    }
    context.effort.spend(steps::path_operation * std::ssize(context.path));
    return context.random.one_of(context.path).operation;
}

/// Adds the operations of `part` in the order of its route, unless there are too many to place again.
void add_route(RuinContext& context, Ruin& ruin, PartId part) {
    const std::size_t before = ruin.size();
    for (OperationId step = context.graph.first(in_route, part); step != none;
         step = context.graph.next(in_route, step)) {
        if (std::ssize(ruin) == context.tuning.most_part_operations) return ruin.resize(before);
        ruin.push_back({step});
    }
}

}  // namespace

OperationId RuinContext::any_operation() {
    while (true) {
        const OperationId operation = random.below(graph.problem().operation_count());
        if (graph.holds(operation)) return operation;
    }
}

void ruin_parts(RuinContext& context, Ruin& ruin) {
    const Problem& problem = context.graph.problem();
    add_route(context, ruin, problem.part(context.any_operation()));
    for (int left = context.tuning.further_parts;
         left > 0 && !ruin.empty() && context.random.chance(context.tuning.further_part_rate); --left) {
        const OperationId other = any_neighbour(context, ruin, context.random.one_of(ruin).operation);
        if (other != none && !holds(ruin, other)) add_route(context, ruin, problem.part(other));
    }
}

void add_neighbours_and_shuffle(RuinContext& context, Ruin& ruin, int draws) {
    context.effort.spend(steps::neighbour_draw * draws);
    for (; draws > 0; --draws) {
        const OperationId neighbour = any_neighbour(context, ruin, context.random.one_of(ruin).operation);
        if (neighbour != none && !holds(ruin, neighbour)) ruin.push_back({neighbour});
    }
    context.random.shuffle(ruin);
}

void add_running_at(RuinContext& context, Ruin& ruin, MachineId machine, Time moment) {
    context.effort.spend(steps::neighbour_draw);
    const OperationId running = running_at(context.graph, machine, moment);
    if (running != none && !holds(ruin, running)) ruin.push_back({running});
}

void ruin_cluster(RuinContext& context, Ruin& ruin) {
    OperationId centre = context.any_operation();
    if (context.random.chance(context.tuning.critical_centre_rate)) {
        centre = any_critical(context, centre);
    }
    ruin.push_back({centre});
    const Tuning& tuning = context.tuning;
    const int most =
        context.graph.problem().minimises_sum() ? tuning.sum_cluster_neighbours : tuning.cluster_neighbours;
    add_neighbours_and_shuffle(context, ruin, context.random.between(1, most));
}

}  // namespace isleplan::memetic
