#include "search/memetic/anneal/ruin.hpp"

#include "search/memetic/anneal/ruin_parts.hpp"

namespace isleplan::memetic {
namespace {

/// How far along a machine a neighbour may lie, in mean durations.
constexpr double machine_reach = 5;

}  // namespace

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
            const Time reach = whole_time(machine_reach * graph.problem().mean_duration());
            return running_at(mode.machine, graph.start(operation) + random.between(-reach, reach));
    }
}

void RuinContext::add_whole(Ruin& ruin, PartId part) const { add_route(graph, ruin, graph.first(in_route, part)); }

}  // namespace isleplan::memetic
