#include "model/routes.hpp"

#include <algorithm>

namespace isleplan {

std::vector<OperationId> any_route(const Instance& instance, const Part& part) {
    std::vector<OperationId> route;
    std::vector<bool> seen(part.operation_count, false);
    const auto visit = [&](const auto& again, OperationId operation) -> void {
        if (seen[operation - part.first_operation]) return;
        seen[operation - part.first_operation] = true;
        for (const OperationId before : instance.operations[operation].after) again(again, before);
        route.push_back(operation);
    };
    for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
        visit(visit, operation);
    }
    return route;
}

bool is_only_route(const Instance& instance, std::span<const OperationId> route) {
    const auto untied = [&](OperationId before, OperationId next) {
        return std::ranges::count(instance.operations[next].after, before) == 0;
    };
    return std::ranges::adjacent_find(route, untied) == route.end();
}

bool is_listed_chain(const Instance& instance, const Part& part) {
    for (OperationId id = part.first_operation + 1; id < part.end_operation(); ++id) {
        if (std::ranges::count(instance.operations[id].after, id - 1) == 0) return false;
    }
    return true;
}

bool has_one_route(const Instance& instance, const Part& part) {
    return is_listed_chain(instance, part) || is_only_route(instance, any_route(instance, part));
}

SuccessorLists successor_lists(const Instance& instance) {
    SuccessorLists successors(instance.operations.size());
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) {
        for (const OperationId before : instance.operations[operation].after) successors[before].push_back(operation);
    }
    return successors;
}

}  // namespace isleplan
