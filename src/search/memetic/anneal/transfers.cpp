#include "search/memetic/anneal/transfers.hpp"

#include <algorithm>
#include <utility>

namespace isleplan::memetic {
namespace {

Transfer transfer(const Mode& from, const Mode& to) { return {&to, to.machine, from.duration, to.duration}; }

}  // namespace

Transfers::Transfers(const Graph& graph) : from_(graph.problem().machine_count()) {
    for (OperationId operation = 0; operation < graph.problem().operation_count(); ++operation) {
        listed_on_.push_back(graph.machine(operation));
        if (!graph.holds(operation)) continue;
        const Mode& now = graph.mode(operation);
        for (const Mode& other : graph.problem().modes(operation)) {
            if (&other != &now) from_[now.machine].push_back(transfer(now, other));
        }
    }
    for (std::vector<Transfer>& list : from_) std::ranges::stable_sort(list, {}, &Transfer::added_work);
}

void Transfers::follow(const Graph& graph, OperationId operation) {
    const MachineId left = std::exchange(listed_on_[operation], graph.machine(operation));
    if (left == graph.machine(operation)) return;
    if (left != none)
        std::erase_if(from_[left], [&](const Transfer& listed) { return listed.to->operation == operation; });
    if (!graph.holds(operation)) return;
    const Mode& now = graph.mode(operation);
    std::vector<Transfer>& list = from_[now.machine];
    for (const Mode& other : graph.problem().modes(operation)) {
        if (&other == &now) continue;
        const Transfer fresh = transfer(now, other);
        list.insert(std::ranges::upper_bound(list, fresh.added_work(), {}, &Transfer::added_work), fresh);
    }
}

}  // namespace isleplan::memetic
