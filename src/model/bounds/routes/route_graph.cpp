#include "model/bounds/routes/route_graph.hpp"

#include <algorithm>

#include "model/assemblies/components.hpp"
#include "model/bounds/routes/route_steps.hpp"
#include "model/timing.hpp"

namespace isleplan::bounds {
namespace {

constexpr std::int64_t most_route_arcs = 300'000;
constexpr std::int64_t route_arcs_per_operation = 1'000;
constexpr std::int64_t most_plain_arcs = 150'000;
constexpr std::int64_t most_shares = 4;  ///< A part may take so many even shares of the arcs that are left.

/// Of the loads from one mode to the next in a route, the one that binds where neither pauses.
Arc binding_load(const Instance& instance, int node, const Mode& from, const Mode& to) {
    const Part& part = instance.part_of(to.operation);
    const Time travel = instance.operations[from.operation].wait + instance.transport(from.machine, to.machine);
    const Time before_first = instance.setup_mode == SetupMode::attached ? 0 : to.setup;
    if (!moves_in_loads(instance, part, from.machine, to.machine)) return {node, from.length, travel, before_first};
    const LotWork sent = lot_work(part, (from.length - from.setup) / part.lot);
    const LotWork used = lot_work(part, (to.length - to.setup) / part.lot);
    const Arc last{node, from.length, travel, to.setup + used.all_but_last};
    const Arc last_full{node, from.setup + sent.all_but_last, travel, last.used - used.first_load};
    const Arc first{node, from.setup + sent.first_load, travel, before_first};
    return std::max({last, first, last_full},
                    [](const Arc& one, const Arc& other) { return one.sent - one.used < other.sent - other.used; });
}

}  // namespace

bool suits_route_graph(const Relaxation& shop) {
    std::int64_t arcs = 0;
    for (OperationId id = 0; id < shop.instance.operation_count(); ++id)
        arcs += shop.modes.count(id) * (1 + std::ssize(shop.instance.operations[id].needs));
    return arcs <= most_plain_arcs;
}

RouteGraph::RouteGraph(const Relaxation& shop)
    : shop_(shop), finish_(shop.instance.parts.size()), owner_(shop.instance.parts.size(), none) {
    const Instance& instance = shop.instance;
    for (OperationId id = instance.operation_count(); id-- > 0;) {
        for (const PartId component : instance.operations[id].needs) {
            if (shop.tree.is_certain(id)) owner_[component] = id;
        }
    }
    const std::int64_t most_arcs = std::min(most_route_arcs, route_arcs_per_operation * instance.operation_count());
    for (int parts_left = instance.part_count(); const PartId part : components_first(instance).parts) {
        const std::int64_t arcs_left = most_arcs - arc_count();
        add_routes(part, std::min(arcs_left, most_shares * arcs_left / parts_left--));
        finish_[part] = static_cast<int>(nodes_.size());
        close_node(none, part);
    }
}

/// This leaves the part's finish open, with its inputs.
void RouteGraph::add_routes(PartId part, std::int64_t most_arcs) {
    const std::vector<RouteStep> steps = route_steps(shop_, part, most_arcs);
    if (steps.empty()) return add_without_routes(part);
    std::vector<NodeRange> of_step;
    std::vector<NodeRange> before;
    for (const RouteStep& step : steps) {
        before.clear();
        for (const int earlier : step.before) before.push_back(of_step[earlier]);
        of_step.push_back(add_operation(step.operation, before));
    }
    for (std::size_t at = 0; at < steps.size(); ++at) {
        if (steps[at].may_be_last) add_finish_arcs(of_step[at], shop_.least[steps[at].operation].wait);
    }
    close_input();
}

void RouteGraph::add_without_routes(PartId part) {
    const Part& own = shop_.instance.parts[part];
    std::vector<NodeRange> certain;
    for (OperationId operation = own.first_operation; operation < own.end_operation(); ++operation) {
        if (shop_.tree.is_certain(operation)) certain.push_back(add_operation(operation, {}));
    }
    for (const NodeRange range : certain) {
        add_finish_arcs(range, shop_.least[shop_.modes[nodes_[range.first].mode].operation].tail);
        close_input();
    }
}

RouteGraph::NodeRange RouteGraph::add_operation(OperationId operation, std::span<const NodeRange> before) {
    const auto first = static_cast<int>(nodes_.size());
    for (int mode = shop_.modes.first(operation); mode < shop_.modes.end(operation); ++mode) {
        for (const NodeRange range : before) {
            for (int from = range.first; from < range.end; ++from)
                arcs_.push_back(binding_load(shop_.instance, from, shop_.modes[nodes_[from].mode], shop_.modes[mode]));
        }
        if (!before.empty()) close_input();
        add_components(shop_.modes[mode]);
        close_node(mode, shop_.instance.operations[operation].part);
    }
    return {first, static_cast<int>(nodes_.size())};
}

/// A component comes from the nearest machine that can finish it. One that is handed over early holds up only the end.
void RouteGraph::add_components(const Mode& mode) {
    constexpr std::size_t most_sources = 256;
    const Instance& instance = shop_.instance;
    for (const PartId component : instance.operations[mode.operation].needs) {
        const std::span<const Input> last = inputs(nodes_[finish_[component]]);
        // The one input of a part without routes and with choices need not be from its last operation.
        const bool knows_last = last.size() == 1 && instance.choices_of(component).empty();
        Time travel = knows_last && arcs(last.front()).size() <= most_sources ? unbounded : 0;
        for (const Arc& arc : travel > 0 ? arcs(last.front()) : std::span<const Arc>())
            travel = std::min(travel, instance.transport(shop_.modes[nodes_[arc.from].mode].machine, mode.machine));
        const Time before_first = instance.setup_mode == SetupMode::attached ? 0 : mode.setup;
        const bool is_early = instance.parts[component].hand_over < whole_share;
        arcs_.push_back({finish_[component], 0, travel, is_early ? mode.length : before_first});
        close_input(owner_[component] != mode.operation);
    }
}

void RouteGraph::add_finish_arcs(NodeRange last, Time tail) {
    for (int from = last.first; from < last.end; ++from)
        arcs_.push_back({from, shop_.modes[nodes_[from].mode].length, tail, 0});
}

void RouteGraph::close_input(bool is_shared) {
    inputs_.push_back({inputs_.empty() ? 0 : inputs_.back().end, static_cast<int>(arcs_.size()), is_shared});
}

void RouteGraph::close_node(int mode, PartId part) {
    nodes_.push_back({mode, part, nodes_.empty() ? 0 : nodes_.back().end, static_cast<int>(inputs_.size())});
}

}  // namespace isleplan::bounds
