#include "formats/cells/csv_rows.hpp"

#include <algorithm>
#include <utility>

#include "formats/csv_cell.hpp"
#include "formats/text/scalars.hpp"

namespace isleplan {
namespace {

constexpr std::int64_t most_csv_cells = 200'000'000;

/// Apostrophes are skipped too, so that a name which looks escaped already is escaped again and reads back unchanged.
bool could_be_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of("' \t\r\n");
    return first != std::string_view::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

}  // namespace

std::string csv_cell(std::string_view text) {
    std::string cell(could_be_formula(text) ? "'" : "");
    cell += text;
    // Every separator is quoted, since a spreadsheet may split at any of them and find a formula behind it.
    if (text.find_first_of(",;\t|\"\r\n") == std::string_view::npos && trimmed(text) == text) return cell;
    std::string quoted = "\"";
    for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
}

namespace tables {

std::string_view unescaped(std::string_view cell) {
    return cell.starts_with('\'') && could_be_formula(cell) ? cell.substr(1) : cell;
}

Grid csv_grid(std::string_view text, char separator, std::int64_t most_rows, Faults& faults) {
    Grid grid{.separator = separator};
    std::int64_t cells = 0;
    for (Rows rows(text, separator); std::ssize(grid.rows) < most_rows && rows.advance();) {
        faults.require_at_most("", cells += std::ssize(rows.cells()), most_csv_cells, "cells or more");
        Row& row = grid.rows.emplace_back(Row{.line = rows.line(), .width = rows.width()});
        row.cells.reserve(rows.cells().size());
        for (const std::string& cell : rows.cells()) row.cells.push_back({cell});
        grid.has_open_quote = rows.has_open_quote();
    }
    return grid;
}

bool Rows::advance() {
    while (!rest_.empty()) {
        line_ = next_line_++;
        cells_.clear();
        for (bool more = true; more;) more = read_cell();
        width_ = cells_.size();
        while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
        const bool comment = cells_.size() == 1 && cells_.front().starts_with('#');
        if (open_quote_ || (!cells_.empty() && !comment)) return true;
    }
    return false;
}

bool Rows::read_cell() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    std::string cell = rest_.starts_with('"') ? read_quoted() : "";
    const std::size_t stop = std::min(rest_.find_first_of(std::string{separator_, '\n'}), rest_.size());
    cell += trimmed(rest_.substr(0, stop));
    if (cells_.size() < most_columns) cells_.push_back(std::move(cell));
    const bool more = stop < rest_.size() && rest_[stop] == separator_;
    rest_.remove_prefix(std::min(stop + 1, rest_.size()));
    return more;
}

std::string Rows::read_quoted() {
    std::string cell;
    while (true) {
        const std::size_t close = rest_.find('"', 1);
        if (close == std::string_view::npos) {
            open_quote_ = true;
            rest_ = {};
            return {};
        }
        cell += rest_.substr(1, close - 1);
        rest_.remove_prefix(close + 1);
        if (!rest_.starts_with('"')) break;
        cell += '"';
    }
    next_line_ += std::ranges::count(cell, '\n');
    return cell;
}

}  // namespace tables
}  // namespace isleplan
