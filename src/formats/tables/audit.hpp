#pragma once

#include "formats/tables/sheet.hpp"

/// Checks that nothing in a sheet is passed over in silence.
namespace isleplan::tables {

/// Whether rows that agree in the column `cause`, and perhaps in their part, also agree in `effect` or leave it empty.
[[nodiscard]] bool determines(const Sheet& sheet, std::size_t cause, std::size_t effect, bool within_parts = false);

/// Adds a fault for each row that is longer than the header, and throws if the file ends within a quote.
void check_rows(const Sheet& sheet);

/// Decides between columns that name one field, or adds a fault where their cells do not tell.
void settle_rivals(Sheet& sheet);

/// Whether a heading speaks of what no schedule depends on, as "Setup cost" does.
[[nodiscard]] bool is_harmless(const Heading& heading);

/// Adds a fault or a warning for each column that looks as if it matters but is not read, or not wholly.
void question_columns(const Sheet& sheet);

/// Adds a line for each column to the context's `columns`, and a note on those that are not read.
void describe_columns(const Sheet& sheet);

/// Adds a fault for each `--column` whose heading none of `sheets` has, unless it is for another kind of table.
void check_given_columns(std::span<const Sheet* const> sheets);

}  // namespace isleplan::tables
