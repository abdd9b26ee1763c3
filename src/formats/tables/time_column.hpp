#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/cells/written_date.hpp"
#include "formats/tables/sheet.hpp"

namespace isleplan::tables {

/// A length of time in a cell, exactly.
struct Length {
    __int128_t millionths = 0;  ///< Of a second. Those of a bare number are of a unit that is not yet known.
    bool is_bare = true;
    std::set<Seconds> units{};  ///< Those that the cell or its row names.
    std::optional<std::int64_t> pieces{};
    bool is_rounded = false;
    std::string fault{};  ///< Why the cell is no length, if it is none.
};

/// The columns that name the unit of time in each row.
[[nodiscard]] std::vector<std::size_t> find_unit_columns(const Sheet& sheet);

/// A column of lengths or moments, and what its cells are like.
struct TimeColumn {
    enum class Role {
        work,  ///< Times of operations, whose unit the instance takes.
        length,
        moment,
        span_end,  ///< A moment, or a time of day that is read as part of a shift.
    };
    /// How dates are told from numbers.
    enum class Numbers { amounts, compact_dates, serial_dates, unclear };

    /// Looks at every cell. `units` is a column that names each row's unit. The heading at `head` speaks for it.
    TimeColumn(Sheet& own_sheet, std::size_t own_place, Role own_role, std::optional<std::size_t> units,
               std::size_t head);

    /// `text` is the row's cell or a piece of it.
    [[nodiscard]] Length length(const Row& row, std::string_view text) const;
    [[nodiscard]] std::optional<WrittenDate> date(const Row& row) const;
    /// Whether the row has a bare number that may have been meant as a date.
    [[nodiscard]] bool is_unclear(const Row& row) const;
    [[nodiscard]] std::string label() const { return sheet->column_label(heading_place); }
    [[nodiscard]] const Heading& heading() const { return sheet->heading(heading_place); }
    /// Whether `--literal` reads it too.
    [[nodiscard]] bool is_literal() const;
    [[nodiscard]] bool holds_moments() const { return role == Role::moment || role == Role::span_end; }

    Sheet* sheet;
    std::size_t place;
    Role role;
    std::optional<std::size_t> unit_place;
    std::size_t heading_place;
    Seconds heading_unit = 0;
    std::int64_t pieces = 1;  ///< How many a time is for, unless its cell says.
    Numbers numbers = Numbers::amounts;

    std::set<Seconds> cell_units{};
    const Row* first_bare = nullptr;  ///< The first row with a number other than 0 that has no unit.
    const Row* first_date = nullptr;
    const Row* first_colon = nullptr;
    /// The greatest divisor of a day that divides all `millionths`: of the lengths with a unit, and of the bare ones.
    Seconds divisor = day;
    Seconds bare_divisor = day;

private:
    [[nodiscard]] Numbers find_numbers() const;
    void survey(const Row& row, std::string_view text);
};

}  // namespace isleplan::tables
