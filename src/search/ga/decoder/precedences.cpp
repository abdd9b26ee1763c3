#include "search/ga/decoder/precedences.hpp"

#include <algorithm>

namespace isleplan::ga {

Precedences::Precedences(const Instance& instance)
    : chain_route(instance.operations.size()),
      needs(instance.operations.size()),
      successors(successor_lists(instance)),
      predecessor_count(instance.operations.size()) {
    for (const Part& part : instance.parts) {
        const Range range{part.first_operation, part.operation_count};
        if (const std::vector<OperationId> route = any_route(instance, part); is_only_route(instance, route)) {
            chains.push_back(range);
            std::ranges::copy(route, chain_route.begin() + range.first);
        } else if (range.count <= 1 << small_part_bits) {
            small_parts.push_back(range);
            for (OperationId id = range.first; id < part.end_operation(); ++id) {
                needs[id] = 1U << (id - range.first);
                for (const OperationId before : instance.operations[id].after)
                    needs[id] |= 1U << (before - range.first);
            }
        } else {
            large_parts.push_back(range);
            for (OperationId id = range.first; id < part.end_operation(); ++id) {
                predecessor_count[id] = static_cast<int>(instance.operations[id].after.size());
            }
        }
    }
    std::ranges::stable_sort(small_parts, {}, &Range::count);
}

}  // namespace isleplan::ga
