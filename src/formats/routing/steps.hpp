#pragma once

#include <string>
#include <vector>

#include "formats/routing/parts.hpp"

namespace isleplan::tables {

/// The rows of one operation.
struct StepRows {
    std::string name;  ///< It is unique in the part: a step that is repeated becomes "turn (2)".
    std::string written_name;
    std::string sequence{};
    std::vector<const Row*> rows{};
};

/// The operations of a part, in the order of their `sequence`, else of their numbers, else of their first rows.
/// `has_after` says that this order is no precedence.
[[nodiscard]] std::vector<StepRows> rows_by_step(const Sheet& sheet, const PartRows& part, bool has_after);

/// The columns that are not read but may number the steps, such as "Pos".
[[nodiscard]] std::vector<std::size_t> possible_sequences(const Sheet& sheet);

/// Adds a fault and returns false if such a column puts a part's `steps` in another order than their rows do.
[[nodiscard]] bool confirm_order(const Sheet& sheet, const std::vector<StepRows>& steps, std::size_t place);

}  // namespace isleplan::tables
