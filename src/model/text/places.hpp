#pragma once

#include <string>

#include "isleplan/model/instance.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// Its path in the instance's JSON.
[[nodiscard]] inline std::string operation_place(const Instance& instance, OperationId id) {
    return "parts[" + std::to_string(instance.operations[id].part) + "].operations[" +
           std::to_string(id - instance.part_of(id).first_operation) + "]";
}

/// Such as `operation "turn" of part "shaft"`.
[[nodiscard]] inline std::string operation_title(const Instance& instance, OperationId id) {
    return "operation " + in_quotes(instance.operations[id].name) + " of part " + in_quotes(instance.part_of(id).name);
}

}  // namespace isleplan
