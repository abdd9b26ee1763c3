#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/cells/spelling.hpp"

namespace isleplan::tables {

/// What a column can mean, in any kind of table.
enum class Field : std::uint8_t {
    // clang-format off
    order, part, operation, sequence, machine, machines, alternative, worker,
    time, lot_time, base_quantity, setup, wait, after, needs, family, unbroken, fixed_start, fixed_end,
    fixed_worker,
    lot, unit_load, release, due, weight, hand_over, in_order,
    plant, available_from, initial_family, unattended, shifts,
    calendar, days, state, period, from, until, to, choice, branch,
    name, note, time_unit, now, setup_mode,
    start, end, start_date, end_date,
    // clang-format on
};
inline constexpr std::size_t field_count = static_cast<std::size_t>(Field::end_date) + 1;

enum class Holds { name, count, length, moment, other };

struct FieldWords {
    std::string_view name;  ///< As `--column` and the manual have it.
    Holds holds;
    Terms headings;  ///< Without endings such as "no." or "time", which heading.cpp takes off.
    Terms signs;     ///< Words that make another heading look like this field's.
};

[[nodiscard]] const FieldWords& words_for(Field field);
[[nodiscard]] inline std::string_view name_of(Field field) { return words_for(field).name; }
[[nodiscard]] std::optional<Field> field_named(std::string_view name);

/// The name that `--column` takes for a column that is not to be read.
inline constexpr std::string_view ignore_name = "ignore";

/// All names that `--column` takes.
[[nodiscard]] std::vector<std::string> column_names();

}  // namespace isleplan::tables
