#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/routing/routings.hpp"

namespace isleplan::tables {

[[nodiscard]] Form orders_form();

/// A part to make.
struct Order {
    Route route;       ///< It has the part's name.
    std::string item;  ///< The name under which the routings have it.
};

/// An order for each row of `sheet`, with a copy of its item's route, and with the orders that are its components.
/// Without a sheet, each route is an order.
[[nodiscard]] std::vector<Order> read_orders(const Sheet* sheet, std::vector<Route> routes, const Timescale& timescale);

[[nodiscard]] Form choices_form();

/// The choices of each item.
[[nodiscard]] std::map<std::string, std::vector<ChoiceSpec>> read_choices(const Sheet& sheet,
                                                                          const std::vector<Route>& routes);

}  // namespace isleplan::tables
