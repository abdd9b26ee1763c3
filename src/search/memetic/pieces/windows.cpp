#include "search/memetic/pieces/windows.hpp"

#include <algorithm>
#include <unordered_map>

namespace isleplan::memetic {

/// An operation's head is stretched by the ratio of the makespan to the longest path through it. Along an arc the head
/// grows by at least a duration and the tail falls by as much, so these starts are a valid schedule.
Windows::Windows(const JobGraph& graph, int first_size, int size) : graph_(graph), order_(graph.order()) {
    start_.assign(graph.node_count(), 0);
    place_.assign(graph.node_count(), -1);
    for (const NodeId node : order_) {
        const std::int64_t head = graph[node].start();
        start_[node] =
            static_cast<Length>(head * graph.makespan() / std::max<std::int64_t>(head + graph[node].tail, 1));
    }
    std::ranges::stable_sort(order_, {}, [&](NodeId node) { return start_[node]; });
    const auto operations = static_cast<int>(order_.size());
    for (int place = 0; place < operations; ++place) place_[order_[place]] = place;
    begins_.push_back(0);
    for (int begin = first_size; begin < operations; begin += size) begins_.push_back(begin);
    begins_.push_back(operations);
}

/// The moment at which an arc between two windows passes from one to the other: as near to the cut as it can be.
Windows::Length Windows::handover(NodeId from, NodeId to, int cut) const {
    return std::clamp(start_[order_[begins_[cut]]], start_[from] + graph_[from].duration, start_[to]);
}

Windows::Length Windows::release(NodeId from, NodeId to, int window) const {
    return graph_.is_sentinel(from) ? graph_[from].end : handover(from, to, window);
}

Windows::Length Windows::delivery(NodeId from, NodeId to, int window) const {
    return graph_.is_sentinel(to) ? graph_[to].tail : graph_.makespan() - handover(from, to, window + 1);
}

JobShop Windows::shop_of(int window) const {
    const int begin = begins_[window];
    const int end = begins_[window + 1];
    const auto is_inside = [&](NodeId node) { return place_[node] >= begin && place_[node] < end; };
    JobShop shop{{}, {}, end - begin};
    std::unordered_map<MachineId, MachineId> own_number;
    for (const NodeId node : std::span(order_).subspan(begin, end - begin)) {
        if (!is_inside(graph_[node].before)) {
            own_number[graph_.machine(node)] = static_cast<MachineId>(shop.machines.size());
            shop.machines.push_back({.release = release(graph_[node].before, node, window)});
        }
        if (!is_inside(graph_[node].after)) {
            shop.machines[own_number[graph_.machine(node)]].delivery = delivery(node, graph_[node].after, window);
        }
    }
    for (const NodeId first : std::span(order_).subspan(begin, end - begin)) {
        if (is_inside(first - 1)) continue;
        JobShop::Route& route = shop.routes.emplace_back();
        NodeId node = first;
        for (; is_inside(node); ++node) {
            route.steps.push_back({place_[node] - begin, own_number[graph_.machine(node)], graph_[node].duration});
        }
        route.ends = {release(first - 1, first, window), delivery(node - 1, node, window)};
    }
    return shop;
}

std::vector<OperationId> Windows::operations() const {
    std::vector<OperationId> operations(order_.size());
    std::ranges::transform(order_, operations.begin(), [&](NodeId node) { return graph_.operation(node); });
    return operations;
}

void Windows::reorder(int window, std::span<const OperationId> order, std::vector<OperationId>& operations) const {
    const int begin = begins_[window];
    std::ranges::transform(order, operations.begin() + begin,
                           [&](OperationId own) { return graph_.operation(order_[begin + own]); });
}

}  // namespace isleplan::memetic
