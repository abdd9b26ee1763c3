#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/cells/grid.hpp"
#include "formats/xlsx/archive.hpp"

namespace isleplan::xlsx {

/// A workbook stores dates and times as numbers. Only a cell's format tells them apart.
struct NumberFormat {
    bool shows_date = false;
    bool shows_time = false;
    bool is_elapsed = false;  ///< As in [h]:mm, which goes past 24 hours.
    std::string unit{};       ///< One of time or mass that it prints after the number.

    /// `code` is such as `yyyy-mm-dd` or `0.0 "h"`.
    [[nodiscard]] static NumberFormat of(std::string_view code);

    /// The cell for a stored number. In some workbooks dates count from 1904.
    [[nodiscard]] tables::Cell cell(std::string_view stored, bool from_1904) const;
};

/// The format of each style in the member `styles`.
[[nodiscard]] std::vector<NumberFormat> read_number_formats(Archive& archive, const std::string& styles);

}  // namespace isleplan::xlsx
