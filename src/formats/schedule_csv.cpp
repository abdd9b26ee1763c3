#include "isleplan/formats/schedule_csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <optional>

#include "formats/csv_cell.hpp"
#include "formats/scalars.hpp"
#include "formats/text_file.hpp"
#include "model/limits.hpp"
#include "model/text/faults.hpp"

namespace isleplan {
namespace {

/// The columns that are read. All but the last are required.
enum Column : std::size_t { part, operation, machine, start, end, order };
constexpr std::array<std::string_view, 6> column_names{"part", "operation", "machine", "start", "end", "order"};

constexpr std::string_view separators = ",;\t|";
constexpr int most_title_rows = 100;
constexpr std::size_t most_columns = 16'384;

/// Apostrophes are skipped too, so that a name which looks escaped already is escaped again and reads back unchanged.
bool could_be_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of("' \t\r\n");
    return first != std::string_view::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

/// A cursor over the rows of a CSV text.
class Rows {
public:
    Rows(std::string_view text, char separator) : rest_(text), separator_(separator) {}

    /// Moves to the next row that has anything in it, if there is one.
    bool advance() {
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

    /// Returns the row's cells, without the empty ones at the end.
    [[nodiscard]] const std::vector<std::string>& cells() const { return cells_; }
    /// Counts the row's cells, including the empty ones at the end.
    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] std::int64_t line() const { return line_; }
    [[nodiscard]] bool has_open_quote() const { return open_quote_; }

private:
    /// Returns whether the row goes on.
    bool read_cell() {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
        std::string cell = rest_.starts_with('"') ? read_quoted() : "";
        const std::size_t stop = std::min(rest_.find_first_of(std::string{separator_, '\n'}), rest_.size());
        cell += trimmed(rest_.substr(0, stop));
        if (cells_.size() < most_columns) cells_.push_back(std::move(cell));
        const bool more = stop < rest_.size() && rest_[stop] == separator_;
        rest_.remove_prefix(std::min(stop + 1, rest_.size()));
        return more;
    }

    std::string read_quoted() {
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

    std::string_view rest_;
    char separator_;
    std::vector<std::string> cells_;
    std::size_t width_ = 0;
    std::int64_t line_ = 0;
    std::int64_t next_line_ = 1;
    bool open_quote_ = false;
};

/// A row taken as the header, and the cursor that stands on it.
struct Header {
    explicit Header(const Rows& at) : rows(at) {
        for (const std::string& cell : at.cells()) names.push_back(lower_case(trimmed(cell)));
        for (std::size_t column = 0; column < places.size(); ++column) {
            places[column] = std::ranges::find(names, column_names[column]) - names.begin();
            if (column != order && !has(column)) missing.push_back(column_names[column]);
        }
    }

    [[nodiscard]] bool has(std::size_t column) const { return places[column] < names.size(); }

    Rows rows;
    std::vector<std::string> names;
    std::array<std::size_t, column_names.size()> places{};
    std::vector<std::string_view> missing;
};

/// The separator is the one under which some row names every required column.
Header find_header(std::string_view text, Faults& faults) {
    std::optional<Header> best;
    for (const char separator : separators) {
        Rows rows(text, separator);
        for (int row = 0; row <= most_title_rows && rows.advance(); ++row) {
            Header header(rows);
            if (header.missing.empty()) return header;
            if (!best || header.missing.size() < best->missing.size()) best = std::move(header);
        }
    }
    if (!best) faults.fail("", "the file is empty, expected a schedule");
    faults.fail(
        best->rows.line(),
        fmt::format("found {}, expected a header with part, operation, machine, start and end; it lacks {}",
                    in_quotes(fmt::to_string(fmt::join(best->rows.cells(), ","))), fmt::join(best->missing, ", ")));
}

/// Reads the row on which the cursor stands.
class RowReader {
public:
    RowReader(const Header& header, const Rows& rows, Faults& faults) : header_(header), rows_(rows), faults_(faults) {}

    ScheduleRow read() {
        return {name(part),          name(operation),
                name(machine),       number(start, a_time),
                number(end, a_time), header_.has(order) ? number(order, "a place in the order") : 0,
                rows_.line()};
    }

private:
    [[nodiscard]] std::string_view cell(Column column) const {
        const std::size_t place = header_.places[column];
        return place < rows_.cells().size() ? std::string_view(rows_.cells()[place]) : "";
    }

    void report(Column column, std::string_view message) {
        faults_.add(fmt::format("line {}, column {}", rows_.line(), column_names[column]), message);
    }

    std::string name(Column column) {
        const std::string_view text = cell(column);
        if (text.empty()) report(column, "found nothing, expected a name");
        return std::string(text.starts_with('\'') && could_be_formula(text) ? text.substr(1) : text);
    }

    std::int64_t number(Column column, std::string_view what) {
        const std::string_view written = trimmed(cell(column));
        std::string text(written);
        std::ranges::replace(text, ',', '.');
        const WholeNumber number(text);
        if (const std::string doubt = separator_complaint(written); !doubt.empty()) {
            report(column, doubt);
        } else if (!number.ok()) {
            report(column, number.complaint(written, what));
        } else if (number.value < 0) {
            report(column, fmt::format("found the negative number {}, expected {} of 0 or more", number.value, what));
        }
        return number.value;
    }

    const Header& header_;
    const Rows& rows_;
    Faults& faults_;
};

}  // namespace

std::vector<ScheduleRow> parse_schedule_csv(std::string_view text, const std::string& source) {
    Faults faults(source);
    const Header header = find_header(text, faults);
    for (const std::string_view name : column_names) {
        if (std::ranges::count(header.names, name) < 2) continue;
        faults.add(header.rows.line(), fmt::format("duplicate column {}, expected it once", in_quotes(name)));
    }
    std::vector<ScheduleRow> schedule;
    for (Rows rows = header.rows; rows.advance();) {
        if (rows.has_open_quote()) faults.fail(rows.line(), "a quote is never closed: is the file truncated?");
        faults.require_at_most("", std::ssize(schedule) + 1, limits::operations, "rows or more");
        if (rows.cells().size() > header.rows.width()) {
            faults.add(rows.line(), fmt::format("found {} cells, expected at most the header's {}", rows.cells().size(),
                                                header.rows.width()));
        }
        schedule.push_back(RowReader(header, rows, faults).read());
    }
    if (schedule.empty()) faults.add(header.rows.line(), "found no row under the header, expected one an operation");
    faults.throw_if_any();
    return schedule;
}

std::vector<ScheduleRow> read_schedule_csv(const std::filesystem::path& path) {
    return parse_schedule_csv(read_text_file(path), path.string());
}

std::string csv_cell(std::string_view text) {
    std::string cell(could_be_formula(text) ? "'" : "");
    cell += text;
    // Every separator is quoted, since a spreadsheet may split at any of them and find a formula behind it.
    if (text.find_first_of(",;\t|\"\r\n") == std::string_view::npos && trimmed(text) == text) return cell;
    std::string quoted = "\"";
    for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
}

std::string schedule_to_csv(const Instance& instance, const Schedule& schedule) {
    std::string text = "part,operation,machine,start,end,setup,plant,order\n";
    for (const OperationId id : schedule.by_start()) {
        const Booking& booking = schedule.bookings[id];
        const Machine& host = instance.machines[booking.machine];
        fmt::format_to(std::back_inserter(text), "{},{},{},{},{},{},{},{}\n", csv_cell(instance.part_of(id).name),
                       csv_cell(instance.operations[id].name), csv_cell(host.name), booking.start, booking.end,
                       booking.setup, csv_cell(instance.plants[host.plant].name), booking.order);
    }
    return text;
}

}  // namespace isleplan
