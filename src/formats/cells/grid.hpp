#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace isleplan::tables {

/// Those of a spreadsheet.
inline constexpr std::size_t most_columns = 16'384;
inline constexpr std::int64_t most_sheet_rows = 1'048'576;

struct Cell {
    /// A CSV file has only text. A workbook's number is written with a point, and its date as in JSON.
    enum class Kind : std::uint8_t { text, number, date, uncalculated };

    std::string text{};
    Kind kind = Kind::text;

    bool operator==(const Cell&) const = default;
};

struct Row {
    std::vector<Cell> cells{};  ///< Without the empty ones at the end.
    std::int64_t line = 0;
    std::size_t width = 0;  ///< This counts the empty cells at the end too.

    /// The cell at `place`, which is empty past the end.
    [[nodiscard]] const Cell& operator[](std::size_t place) const {
        static const Cell empty;
        return place < cells.size() ? cells[place] : empty;
    }
};

/// The rows that have anything in them, of a CSV file or of one sheet of a workbook.
struct Grid {
    std::string name{};  ///< That of the sheet. A CSV file has none.
    std::vector<Row> rows{};
    char separator = '\0';        ///< That of a CSV file.
    bool has_open_quote = false;  ///< Whether the last row runs into the end of the file.
    bool is_hidden = false;
    std::int64_t hidden_rows = 0;
};

}  // namespace isleplan::tables
