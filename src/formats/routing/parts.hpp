#pragma once

#include <string>
#include <vector>

#include "formats/tables/sheet.hpp"

namespace isleplan::tables {

struct PartRows {
    std::string name;
    std::vector<const Row*> rows{};
};

/// The rows of each part, in the order of their first ones. Where a table names both orders and items, a part is what
/// has one route: an item, an order, or an item of an order.
[[nodiscard]] std::vector<PartRows> rows_by_part(Sheet& sheet);

/// The name of one line of an order.
[[nodiscard]] inline std::string order_line_name(const std::string& order, const std::string& item) {
    return order + "/" + item;
}

}  // namespace isleplan::tables
