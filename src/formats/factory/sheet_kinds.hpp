#pragma once

#include <span>

#include "formats/cells/grid.hpp"
#include "formats/tables/context.hpp"

namespace isleplan::tables {

/// The sheets of a workbook, by what they hold. One that is missing is null.
struct FactorySheets {
    Grid* routings = nullptr;
    Grid* settings = nullptr;
    Grid* orders = nullptr;
    Grid* machines = nullptr;
    Grid* workers = nullptr;
    Grid* shifts = nullptr;
    Grid* setups = nullptr;
    Grid* transport = nullptr;
    Grid* choices = nullptr;
};

/// The routings are in the sheet that `--instance` names, or in the one of that name, or in the only one that has their
/// columns. The others go by their names, and `context` is told of those that are left.
[[nodiscard]] FactorySheets sort_sheets(std::span<Grid> grids, Context& context);

}  // namespace isleplan::tables
