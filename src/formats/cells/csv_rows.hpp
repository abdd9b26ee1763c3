#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/cells/grid.hpp"
#include "model/text/faults.hpp"

namespace isleplan::tables {

/// A cursor over the rows of a CSV text.
class Rows {
public:
    Rows(std::string_view text, char separator) : rest_(text), separator_(separator) {}

    /// Moves to the next row that has anything in it, if there is one.
    bool advance();

    /// Returns the row's cells, without the empty ones at the end.
    [[nodiscard]] const std::vector<std::string>& cells() const { return cells_; }
    /// Counts the row's cells, including the empty ones at the end.
    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] std::int64_t line() const { return line_; }
    [[nodiscard]] bool has_open_quote() const { return open_quote_; }

private:
    /// Returns whether the row goes on.
    bool read_cell();
    std::string read_quoted();

    std::string_view rest_;
    char separator_;
    std::vector<std::string> cells_;
    std::size_t width_ = 0;
    std::int64_t line_ = 0;
    std::int64_t next_line_ = 1;
    bool open_quote_ = false;
};

/// The first `most_rows` rows of a CSV text. It fails through `faults` if they have too many cells.
[[nodiscard]] Grid csv_grid(std::string_view text, char separator, std::int64_t most_rows, Faults& faults);

/// `cell` without the apostrophe that `csv_cell` puts before what could pass for a formula.
[[nodiscard]] std::string_view unescaped(std::string_view cell);

}  // namespace isleplan::tables
