#include "model/assemblies/components.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "model/limits.hpp"
#include "model/routes.hpp"
#include "model/score.hpp"

namespace isleplan {
namespace {

std::vector<std::vector<PartId>> components_by_part(const Instance& instance) {
    std::vector<std::vector<PartId>> components(instance.parts.size());
    for (const Operation& operation : instance.operations) {
        std::vector<PartId>& own = components[operation.part];
        own.insert(own.end(), operation.needs.begin(), operation.needs.end());
    }
    return components;
}

/// Whether a part takes one free route, and moves whole along it.
bool is_plain_chain(const Instance& instance, PartId id) {
    const Part& part = instance.parts[id];
    for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
        if (instance.fixed_of(operation) != nullptr) return false;
    }
    return part.unit_load >= part.lot && instance.choices_of(id).empty() && has_one_route(instance, part);
}

/// Flow time counts from a part's own release.
bool can_be_one_part(const Part& first, const Part& second, Objective objective) {
    return first.lot == second.lot && first.hand_over == whole_share && part_cost(first, objective).weight == 0 &&
           (objective == Objective::flow_time ? second.release == first.release : second.release <= first.release);
}

}  // namespace

bool has_needs(const Instance& instance) {
    return std::ranges::any_of(instance.operations, [](const Operation& one) { return !one.needs.empty(); });
}

PartOrder components_first(const Instance& instance) {
    enum class Mark : std::uint8_t { unseen, on_path, done };
    std::vector<std::vector<PartId>> left = components_by_part(instance);
    std::vector<Mark> marks(instance.parts.size(), Mark::unseen);
    PartOrder order;
    std::vector<PartId> path;
    for (PartId root = 0; root < instance.part_count(); ++root) {
        if (marks[root] == Mark::unseen) path.push_back(root);
        while (!path.empty()) {
            const PartId part = path.back();
            marks[part] = left[part].empty() ? Mark::done : Mark::on_path;
            if (left[part].empty()) {
                order.parts.push_back(part);
                path.pop_back();
                continue;
            }
            const PartId component = left[part].back();
            left[part].pop_back();
            if (marks[component] == Mark::unseen) path.push_back(component);
            if (marks[component] != Mark::on_path) continue;
            order.cycle.assign(std::ranges::find(path, component), path.end());
            order.cycle.push_back(component);
            return order;
        }
    }
    return order;
}

std::vector<OperationId> with_components_first(const Instance& instance, std::vector<OperationId> order) {
    if (!has_needs(instance)) return order;
    std::vector<OperationId> next_of_part(instance.parts.size(), none);
    std::vector<OperationId> follower(instance.operations.size(), none);
    for (auto id = order.rbegin(); id != order.rend(); ++id)
        follower[*id] = std::exchange(next_of_part[instance.operations[*id].part], *id);
    std::vector<OperationId> sorted;
    std::vector<std::pair<OperationId, std::size_t>> waiting;  // With how many of its components are done.
    for (const OperationId id : order) {
        if (next_of_part[instance.operations[id].part] == id) waiting.emplace_back(id, 0);
        while (!waiting.empty()) {
            auto& [own, done] = waiting.back();
            const Operation& operation = instance.operations[own];
            if (done == operation.needs.size()) {
                next_of_part[operation.part] = follower[sorted.emplace_back(own)];
                waiting.pop_back();
            } else if (const OperationId next = next_of_part[operation.needs[done]]; next != none) {
                waiting.emplace_back(next, 0);
            } else {
                ++done;
            }
        }
    }
    return sorted;
}

std::vector<PartId> continuations(const Instance& instance, Objective objective) {
    std::vector<PartId> continuation(instance.parts.size(), none);
    if (!has_needs(instance)) return continuation;
    std::vector<int> uses(instance.parts.size(), 0);
    for (const Operation& operation : instance.operations) {
        for (const PartId component : operation.needs) ++uses[component];
    }
    std::vector<int> length(instance.parts.size(), 0);
    for (const PartId id : components_first(instance).parts) {
        const Part& part = instance.parts[id];
        if (!is_plain_chain(instance, id)) continue;
        length[id] = part.operation_count;
        const std::vector<PartId>& needs = instance.operations[any_route(instance, part).front()].needs;
        if (needs.size() != 1) continue;
        const PartId first = needs.front();
        if (uses[first] > 1 || length[first] == 0 || length[first] + length[id] > limits::operations_per_part ||
            !can_be_one_part(instance.parts[first], part, objective))
            continue;
        continuation[first] = id;
        length[id] += length[first];
    }
    return continuation;
}

}  // namespace isleplan
