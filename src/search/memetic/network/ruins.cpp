#include "search/memetic/network/ruins.hpp"

#include "search/memetic/anneal/ruin_branch.hpp"
#include "search/memetic/anneal/ruin_cluster.hpp"
#include "search/memetic/anneal/ruin_parts.hpp"

namespace isleplan::memetic::network {
namespace {

constexpr struct {
    double worker_rate = 0.45;     ///< The share of the neighbours that are sought by worker, and not by machine.
    double reach = 5;              ///< How far along a line a neighbour may lie, in mean durations.
    double assembly_rate = 0.33;   ///< The rate at which a part takes one more level of assemblies along.
    double component_rate = 0.38;  ///< The same for components.
    int most_operations = 20;      ///< No further part joins a ruin that has so many.
} tuning;

/// A random operation that `operation` gets material from or hands it to, or `none`.
OperationId any_partner(const Network& network, OperationId operation, bool forward, Random& random) {
    OperationId chosen = none;
    int count = 0;
    const auto offer = [&](OperationId partner) {
        if (partner != none && random.below(++count) == 0) chosen = partner;
    };
    if (forward) {
        network.for_each_receiver(operation, offer);
        return chosen;
    }
    offer(network.previous(in_route, operation));
    for (const PartId part : network.rules().components(operation)) offer(network.last(in_route, part));
    return chosen;
}

void add_with_components(const Network& network, Ruin& ruin, PartId part, int depth) {
    const OperationId first = network.first(in_route, part);
    const auto is_of_part = [&](const Removal& removal) { return network.problem().part(removal.operation) == part; };
    if (std::ranges::any_of(ruin, is_of_part) || std::ssize(ruin) >= tuning.most_operations) return;
    for (OperationId step = first; step != none && depth > 0; step = network.next(in_route, step)) {
        for (const PartId component : network.rules().components(step))
            add_with_components(network, ruin, component, depth - 1);
    }
    add_route(network, ruin, first);
}

}  // namespace

void Ruins::draw(Ruin& ruin) {
    draw_weighted<void (*)(Ruins&, Ruin&)>({{ruins.cluster, ruin_cluster},
                                            {ruins.branch, ruin_branch},
                                            {ruins.parts, ruin_parts},
                                            {ruins.plants, ruin_plants},
                                            {ruins.campaign, ruin_campaign}},
                                           random)(*this, ruin);
}

OperationId Ruins::any_neighbour(const Ruin& ruin) {
    effort.spend(steps::neighbour_draw);
    OperationId operation = random.one_of(ruin).operation;
    const StaffedMode& mode = graph.mode(operation);
    const bool forward = random.below(2) == 0;
    const Axis axis = mode.pool != none && random.chance(tuning.worker_rate) ? with_worker : on_machine;
    const int kind = random.below(4);
    if (kind == 0) return beyond(graph, ruin, operation, axis, forward);
    if (kind == 1) {
        while (holds(ruin, operation)) operation = any_partner(graph, operation, forward, random);
        return operation;
    }
    if (kind == 2) {
        const std::span<const StaffedMode> modes = graph.rules().modes(operation);
        const StaffedMode& other = modes[random.below(1 + random.below(modes.size()))];
        const Time middle = graph.start(operation) + mode.duration / 2;
        if (axis == on_machine || other.pool == none) return running_at(other.machine, middle);
        return graph.running_at(with_worker, random.one_of(graph.rules().pool(other.pool)), middle);
    }
    const Time reach = whole_time(tuning.reach * graph.problem().mean_duration());
    return graph.running_at(axis, axis == on_machine ? mode.machine : graph.worker(operation),
                            graph.start(operation) + random.between(-reach, reach));
}

void Ruins::add_whole(Ruin& ruin, PartId part) {
    int depth = 0;
    while (!graph.rules().users(part).empty() && random.chance(tuning.assembly_rate)) {
        part = graph.problem().part(random.one_of(graph.rules().users(part)));
        ++depth;
    }
    while (random.chance(tuning.component_rate)) ++depth;
    add_with_components(graph, ruin, part, depth);
}

}  // namespace isleplan::memetic::network
