#include "model/bounds/sums/orders.hpp"

namespace isleplan::bounds {

std::vector<Order> orders_of(const Relaxation& shop, const RouteGraph& graph, std::span<const PartCost> costs) {
    const Instance& instance = shop.instance;
    std::vector<Order> orders;
    std::vector<std::size_t> order_of(instance.parts.size());
    for (auto node = graph.nodes().rbegin(); node != graph.nodes().rend(); ++node) {
        if (node->mode != none) continue;
        const OperationId owner = graph.owner_of(node->part);
        order_of[node->part] = owner == none ? orders.size() : order_of[instance.operations[owner].part];
        Order& order = owner == none ? orders.emplace_back() : orders[order_of[node->part]];
        const Part& part = instance.parts[node->part];
        order.terms += 2 * part.operation_count + 2;
        order.weight += static_cast<double>(costs[node->part].weight);
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id)
            order.work += shop.least[id].in_shortest_plan ? static_cast<double>(shop.least[id].duration) : 0;
    }
    for (int at = 0; const Node& node : graph.nodes()) orders[order_of[node.part]].nodes.push_back(at++);
    std::erase_if(orders, [](const Order& order) { return order.weight == 0; });
    return orders;
}

}  // namespace isleplan::bounds
