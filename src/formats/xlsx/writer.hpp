#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/cells/grid.hpp"

namespace isleplan::xlsx {

struct Worksheet {
    std::string title;  ///< It heads each printed page. The sheet's name is as much of it as a spreadsheet allows.
    std::vector<std::string> headings;
    std::vector<std::vector<tables::Cell>> rows{};

    /// Drops the columns that are empty in all rows.
    void drop_empty_columns();
};

/// An .xlsx file whose sheets print on the width of a page, with their headings on each. Texts are never formulas, and
/// equal sheets give equal bytes. Throws an InputError if a sheet is larger than a spreadsheet allows.
[[nodiscard]] std::string workbook_bytes(std::span<const Worksheet> sheets);

}  // namespace isleplan::xlsx
