#include "model/bounds/routes/margins.hpp"

#include <algorithm>
#include <map>

#include "model/timing.hpp"

namespace isleplan::bounds {
namespace {

const Hours& hours_at(const Relaxation& shop, const Node& node) {
    static const Hours always_open;
    return node.mode == none ? always_open : shop.hours_of(shop.modes[node.mode]);
}

Time length_at(const Relaxation& shop, const Node& node) {
    return node.mode == none ? 0 : shop.modes[node.mode].length;
}

/// The first beginning from `begin` on that lets unbroken work run without a pause. Both are open times.
Time fitting_begin(const Relaxation& shop, const Mode& mode, Time begin) {
    if (!shop.instance.operations[mode.operation].unbroken) return begin;
    return first_fit(shop.hours_of(mode), begin + mode.setup, {.work = mode.length - mode.setup}) - mode.setup;
}

/// Each node's earliest beginning, in its open time.
std::vector<Time> node_heads(const Relaxation& shop, const RouteGraph& graph, const Margins& plain) {
    std::vector<Time> heads;
    for (const Node& node : graph.nodes()) {
        const Hours& own = hours_at(shop, node);
        Time head = node.mode == none ? plain.finish[node.part] : own.open_before(plain.head[node.mode]);
        for (const Input& input : graph.inputs(node)) {
            Time ready = unbounded;
            for (const Arc& arc : graph.arcs(input)) {
                const Time leaves = work_done(hours_at(shop, graph.nodes()[arc.from]), heads[arc.from], arc.sent);
                ready = std::min(ready, own.open_before(leaves + arc.travel) - arc.used);
            }
            head = std::max(head, ready);
        }
        heads.push_back(node.mode == none ? head : fitting_begin(shop, shop.modes[node.mode], head));
    }
    return heads;
}

/// The least time from the end of an arc's source to the end of its target.
Time between_ends(const Relaxation& shop, const Node& from, const Arc& arc, const Node& to) {
    const Time unsent = length_at(shop, from) - arc.sent;
    const bool is_exact = unsent == 0 || hours_at(shop, from).is_always_open();
    return arc.travel + (is_exact ? std::max<Time>(length_at(shop, to) - arc.used - unsent, 0) : 0);
}

/// For each node, from its end to the makespan. A component has the longest tail of the operations that surely need it.
std::vector<Time> node_tails(const Relaxation& shop, const RouteGraph& graph) {
    const std::span<const Node> nodes = graph.nodes();
    std::vector<Time> tails(nodes.size(), unbounded);
    std::map<std::pair<PartId, OperationId>, Time> by_user;
    for (auto at = static_cast<int>(nodes.size()); at-- > 0;) {
        const Node& node = nodes[at];
        if (node.mode == none) {
            tails[at] = 0;
            for (auto use = by_user.lower_bound({node.part, 0}); use != by_user.end() && use->first.first == node.part;
                 ++use)
                tails[at] = std::max(tails[at], use->second);
        }
        for (const Input& input : graph.inputs(node)) {
            for (const Arc& arc : graph.arcs(input)) {
                const Node& from = nodes[arc.from];
                const Time tail = between_ends(shop, from, arc, node) + tails[at];
                if (from.mode != none) {
                    tails[arc.from] = std::min(tails[arc.from], tail);
                } else if (const OperationId user = shop.modes[node.mode].operation; shop.tree.is_certain(user)) {
                    Time& least = by_user.try_emplace({from.part, user}, tail).first->second;
                    least = std::min(least, tail);
                }
            }
        }
    }
    return tails;
}

}  // namespace

Margins plain_margins(const Relaxation& shop) {
    const Instance& instance = shop.instance;
    Margins margins;
    margins.head.reserve(shop.modes.size());
    margins.tail.reserve(shop.modes.size());
    for (int at = 0; at < shop.modes.size(); ++at) {
        const Mode& mode = shop.modes[at];
        const Hours& own = shop.hours_of(mode);
        const Least& least = shop.least[mode.operation];
        const Time released = instance.setup_mode == SetupMode::attached ? instance.part_of(mode.operation).release : 0;
        const Time free = own.open_before(std::max(instance.machines[mode.machine].available_from, released));
        margins.head.push_back(own.moment_at(std::max(free, own.open_before(least.head) - mode.setup)));
        margins.tail.push_back(least.tail);
    }
    for (const Part& part : instance.parts) margins.finish.push_back(earliest_finish(part, shop.least));
    return margins;
}

Margins route_margins(const Relaxation& shop, const RouteGraph& graph) {
    Margins margins = plain_margins(shop);
    const std::vector<Time> heads = node_heads(shop, graph, margins);
    const std::vector<Time> tails = node_tails(shop, graph);
    std::vector<std::pair<Time, Time>> least(shop.modes.size(), {unbounded, unbounded});
    for (std::size_t at = 0; at < heads.size(); ++at) {
        const Node& node = graph.nodes()[at];
        if (node.mode == none) {
            margins.finish[node.part] = heads[at];
        } else {
            least[node.mode] = {std::min(least[node.mode].first, heads[at]),
                                std::min(least[node.mode].second, tails[at])};
        }
    }
    for (int mode = 0; mode < shop.modes.size(); ++mode) {
        const auto [head, tail] = least[mode];
        if (head == unbounded) continue;
        margins.head[mode] = shop.hours_of(shop.modes[mode]).moment_at(head);
        margins.tail[mode] = std::max(margins.tail[mode], tail);
    }
    return margins;
}

}  // namespace isleplan::bounds
