// Ruins of whole routes. Where plants are far apart or setups long, no single operation can leave the others.
#pragma once

#include <algorithm>

#include "search/memetic/anneal/ruin_context.hpp"

namespace isleplan::memetic {

inline constexpr struct PartsTuning {
    double further_part_rate = 0.33;   ///< The rate at which one more part is taken out.
    double stretch_rate = 0.3;         ///< The share of the changes of plant that take only one end of a route.
    double exchange_rate = 0.6;        ///< The share in which a part comes back from the other plant.
    double exchange_reach = 2;         ///< How far apart in time the two may be, in mean durations.
    double campaign_route_rate = 0.3;  ///< The share of the campaigns that take their whole parts along.
    int most_operations = 64;
} parts_tuning;

/// Adds a route from `first` to before `end`, unless there would be too many operations to place again.
void add_route(const auto& graph, Ruin& ruin, OperationId first, OperationId end = none) {
    const std::size_t before = ruin.size();
    for (OperationId step = first; step != end; step = graph.next(in_route, step)) {
        if (std::ssize(ruin) == parts_tuning.most_operations) return ruin.resize(before);
        ruin.push_back({step});
    }
}

void add_part_of(auto& context, Ruin& ruin, OperationId operation) {
    if (operation != none && !holds(ruin, operation)) context.add_whole(ruin, context.graph.problem().part(operation));
}

PlantId plant_of(const auto& graph, const Mode& mode) { return graph.timing().plant(mode.machine); }

/// Binds the removals from `first` on to `plant`, as far as it can do them.
void bind_to_plant(const auto& graph, Ruin& ruin, std::size_t first, PlantId plant) {
    for (Removal& removal : std::span(ruin).subspan(first)) {
        removal.modes = graph.problem().modes_near(removal.operation, plant);
    }
}

void add_further_parts(auto& context, Ruin& ruin) {
    while (!ruin.empty() && context.random.chance(parts_tuning.further_part_rate)) {
        const OperationId other = context.any_neighbour(ruin);
        const auto of_its_part = [&](const Removal& removal) {
            return context.graph.problem().part(removal.operation) == context.graph.problem().part(other);
        };
        if (other != none && std::ranges::none_of(ruin, of_its_part)) add_part_of(context, ruin, other);
    }
}

/// A random mode of `operation` in another plant than its present one, or null.
const Mode* mode_elsewhere(auto& context, OperationId operation) {
    const std::span<const Mode> modes = context.graph.problem().modes(operation);
    const std::size_t drawn = context.random.below(modes.size());
    for (std::size_t ahead = 0; ahead < modes.size(); ++ahead) {
        const Mode& mode = modes[(drawn + ahead) % modes.size()];
        if (plant_of(context.graph, mode) != plant_of(context.graph, context.graph.mode(operation))) return &mode;
    }
    return nullptr;
}

/// The whole route of a part, and perhaps those of parts that are close to it.
void ruin_parts(auto& context, Ruin& ruin) {
    add_part_of(context, ruin, context.any_centre());
    add_further_parts(context, ruin);
    context.may_force_first(ruin);
}

/// A part, or a stretch of its route, and perhaps a part that has to come to its plant from another and so makes room
/// there. The first returns wherever it costs least, which gave better schedules than sending it away.
void ruin_plants(auto& context, Ruin& ruin) {
    const auto& graph = context.graph;
    const OperationId centre = context.any_centre();
    const Mode* const target = mode_elsewhere(context, centre);
    if (target == nullptr) return;
    const OperationId first = graph.first(in_route, graph.problem().part(centre));
    if (!context.random.chance(parts_tuning.stretch_rate)) {
        context.add_whole(ruin, graph.problem().part(centre));
    } else if (context.random.below(2) == 0) {
        add_route(graph, ruin, centre);
    } else {
        add_route(graph, ruin, first, graph.next(in_route, centre));
    }
    if (context.random.chance(parts_tuning.exchange_rate)) {
        const Time reach = whole_time(parts_tuning.exchange_reach * graph.problem().mean_duration());
        const OperationId other =
            context.running_at(target->machine, graph.start(centre) + context.random.between(-reach, reach));
        const std::size_t own = ruin.size();
        if (other != none && graph.problem().part(other) != graph.problem().part(centre))
            add_part_of(context, ruin, other);
        bind_to_plant(graph, ruin, own, plant_of(graph, graph.mode(centre)));
    }
    add_further_parts(context, ruin);
}

/// A run of one family on a machine, or the whole parts of that run, which may go to another plant.
void ruin_campaign(auto& context, Ruin& ruin) {
    const auto& graph = context.graph;
    const std::vector<Operation>& operations = graph.problem().instance().operations;
    OperationId first = context.any_centre();
    const FamilyId family = operations[first].family;
    const auto belongs = [&](OperationId operation) {
        return operation != none && operations[operation].family == family;
    };
    while (belongs(graph.previous(on_machine, first))) first = graph.previous(on_machine, first);
    const bool takes_routes = context.random.chance(parts_tuning.campaign_route_rate);
    for (OperationId next = first; belongs(next) && std::ssize(ruin) < parts_tuning.most_operations;
         next = graph.next(on_machine, next)) {
        takes_routes ? add_part_of(context, ruin, next) : ruin.push_back({next});
        context.effort.spend(steps::walk);
    }
    if (!ruin.empty()) ruin.front().fate = Fate::moves;
}

}  // namespace isleplan::memetic
