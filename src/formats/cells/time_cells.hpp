#pragma once

#include <string>
#include <string_view>

#include "formats/cells/grid.hpp"
#include "isleplan/model/instance.hpp"
#include "model/calendars/dates.hpp"

/// An instance's numbers as the cells and headings of a workbook.
namespace isleplan::tables {

[[nodiscard]] inline Cell count_cell(std::int64_t count) { return {std::to_string(count), Cell::Kind::number}; }

[[nodiscard]] inline Cell length_cell(const Instance& instance, Time length) {
    return {instance.in_units(length).text(), Cell::Kind::number};
}

/// A date if the instance has a clock, to the second.
[[nodiscard]] inline Cell moment_cell(const Instance& instance, Time moment) {
    const std::string date = instance.clock ? instance.clock->date(instance.in_units(moment)) : "";
    return date.empty() ? length_cell(instance, moment) : Cell{date, Cell::Kind::date};
}

/// A moment's cell, with midnight as the bare date of the day that it ends.
[[nodiscard]] inline Cell as_deadline(Cell cell) {
    if (cell.kind != Cell::Kind::date || !cell.text.ends_with(" 00:00")) return cell;
    const std::string before = Clock::starting(cell.text, TimeUnit::days).date({-1, 0});
    return before.empty() ? cell : Cell{before.substr(0, before.find(' ')), Cell::Kind::date};
}

/// `name`, and the unit if the instance has one.
[[nodiscard]] inline std::string length_heading(const Instance& instance, const std::string& name) {
    if (!instance.clock) return name;
    return name + " (" + std::string(time_unit_names.at(static_cast<std::size_t>(instance.clock->unit))) + ")";
}

}  // namespace isleplan::tables
