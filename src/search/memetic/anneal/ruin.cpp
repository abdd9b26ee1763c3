#include "search/memetic/anneal/ruin.hpp"

#include <algorithm>

namespace isleplan::memetic {
namespace {

constexpr struct {
    double critical_rate = 0.35;  ///< The share of the ruins that begin on a critical path.
    int largest_cluster = 6;
    double machine_reach = 5;  ///< How far along a machine a neighbour may lie, in mean durations.
} tuning;

/// The nearest operation that the ruin does not hold, in one direction along a machine or a route.
OperationId beyond(const Graph& graph, const Ruin& ruin, OperationId operation, Axis axis, bool forward) {
    while (holds(ruin, operation)) operation = forward ? graph.next(axis, operation) : graph.previous(axis, operation);
    return operation;
}

}  // namespace

bool holds(const Ruin& ruin, OperationId operation) {
    return std::ranges::find(ruin, operation, &Removal::operation) != ruin.end();
}

OperationId RuinContext::any_operation() {
    while (true) {
        const OperationId operation = random.below(graph.problem().operation_count());
        if (graph.holds(operation)) return operation;
    }
}

OperationId RuinContext::any_centre() {
    const OperationId drawn = any_operation();
    return random.chance(tuning.critical_rate) ? costs.any_critical(drawn) : drawn;
}

void RuinContext::may_force_first(Ruin& ruin) {
    if (!ruin.empty() && random.chance(ruins.forcing_rate)) ruin.front().fate = Fate::moves;
}

OperationId RuinContext::running_at(MachineId machine, Time moment) const {
    const OperationId running = graph.first_ending_from(machine, graph.open_time(machine, moment));
    return running != none ? running : graph.last(on_machine, machine);
}

OperationId RuinContext::any_neighbour(const Ruin& ruin) {
    effort.spend(steps::neighbour_draw);
    const OperationId operation = random.one_of(ruin).operation;
    const Mode& mode = graph.mode(operation);
    switch (random.below(4)) {
        case 0:
            return beyond(graph, ruin, operation, on_machine, random.below(2) == 0);
        case 1:
            return beyond(graph, ruin, operation, in_route, random.below(2) == 0);
        case 2:
            return running_at(random.one_of(graph.problem().modes(operation)).machine,
                              graph.start(operation) + mode.duration / 2);
        default:
            const Time reach = whole_time(tuning.machine_reach * graph.problem().mean_duration());
            return running_at(mode.machine, graph.start(operation) + random.between(-reach, reach));
    }
}

void add_neighbours_and_shuffle(RuinContext& context, Ruin& ruin, int draws) {
    for (; draws > 0; --draws) {
        const OperationId neighbour = context.any_neighbour(ruin);
        if (neighbour != none && !holds(ruin, neighbour)) ruin.push_back({neighbour});
    }
    context.random.shuffle(ruin);
}

void ruin_cluster(RuinContext& context, Ruin& ruin) {
    ruin.push_back({context.any_centre()});
    int neighbours = 1;
    while (neighbours + 1 < tuning.largest_cluster && context.random.chance(context.ruins.growth_rate)) ++neighbours;
    add_neighbours_and_shuffle(context, ruin, neighbours);
    context.may_force_first(ruin);
}

}  // namespace isleplan::memetic
