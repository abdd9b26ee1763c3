#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "formats/cells/grid.hpp"
#include "formats/tables/context.hpp"
#include "formats/tables/heading.hpp"

namespace isleplan::tables {

struct Column {
    Field field;
    /// The headings that `--literal` knows. Without any, it does not read the column.
    std::vector<std::string_view> literal_names{};
    bool required = false;
    /// A column that serves as this one where it is missing.
    std::optional<Field> stand_in{};
};

/// The columns of one kind of table.
using Form = std::span<const Column>;

/// A heading that names a field.
struct Match {
    Field field;
    std::size_t place = 0;
    Fit fit = Fit::known;
};

struct Header {
    std::size_t row = 0;  ///< Its place in the grid.
    std::vector<Heading> headings{};
    std::vector<Match> matches{};  ///< Those with the best claim to their field and place come first.
    std::vector<bool> ignored{};   ///< By place: whether the user said so.
    std::vector<Field> missing{};  ///< The required columns that it lacks.
    bool has_units_below = false;  ///< Whether the next row holds only units, which the headings have taken.
    bool is_literal = false;       ///< Whether `--literal` finds all required columns too.
};

/// The row, below any title, that names the most required columns. `grid` must have a row.
[[nodiscard]] Header find_header(const Grid& grid, Form form, const Reading& reading);

/// The separator under which a CSV text has its best header.
[[nodiscard]] char find_separator(std::string_view text, Form form, Context& context);

/// The rows of a CSV text, cut at that separator.
[[nodiscard]] Grid table_in_csv(std::string_view text, Form form, Context& context);

/// Whether `--column` means `heading` by `given`. Case, spaces and a unit need not agree.
[[nodiscard]] bool is_meant_by(const Heading& heading, const std::string& given);

}  // namespace isleplan::tables
