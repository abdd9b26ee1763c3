#include "formats/schedules/booking_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/routing/parts.hpp"
#include "formats/tables/audit.hpp"
#include "formats/text/scalars.hpp"
#include "formats/xlsx/reader.hpp"
#include "model/limits.hpp"
#include "model/times/ticks.hpp"

namespace isleplan::tables {
namespace {

Field date_beside(Field field) { return field == Field::start ? Field::start_date : Field::end_date; }

ScheduleRow schedule_row(const BookingSheet& bookings, const Row& row) {
    const Sheet& sheet = bookings.sheet();
    const auto required = [&](Field field) {
        const std::optional<Decimal> time = bookings.moment(row, field);
        if (!time) sheet.report(row, field, "found nothing, expected a time as a number");
        return time.value_or(Decimal{});
    };
    const Decimal start = required(Field::start);
    return bookings.booked(row, start, required(Field::end));
}

}  // namespace

std::vector<Column> booking_columns(bool needs_end) {
    using enum Field;
    return {{part, {"part"}, true, order},
            {operation, {"operation"}, true, sequence},
            {machine, {"machine"}, true},
            {start, {"start"}, true, start_date},
            {end, {"end"}, needs_end, end_date},
            {order, {"order"}},
            {worker, {"worker"}},
            {sequence},
            {start_date},
            {end_date}};
}

Grid table_in_file(std::string_view content, Form form, Context& context) {
    if (!xlsx::is_zip(content)) return table_in_csv(content, form, context);
    std::vector<Grid> grids = xlsx::read_sheets(content, context.faults);
    const auto missing = [&](const Grid& grid) { return find_header(grid, form, context.reading).missing.size(); };
    const auto complete = std::ranges::find(grids, 0U, missing);
    return std::move(complete != grids.end() ? *complete : *std::ranges::min_element(grids, {}, missing));
}

BookingSheet::BookingSheet(Grid& grid, Form form, const Instance* instance, Context& context)
    : sheet_(grid, form, context), timescale_(context) {
    sheet_.require_form();
    settle_rivals(sheet_);
    check_rows(sheet_);
    for (const Field field : {Field::start, Field::end}) {
        timescale_.add(sheet_, field, TimeColumn::Role::moment);
        // Dates beside numbers may be in any form that a spreadsheet has given them.
        const auto has_number = [&](const Row* row) { return is_figure(trimmed(sheet_.text(*row, field))); };
        if (!std::ranges::all_of(sheet_.rows(), has_number))
            timescale_.add(sheet_, date_beside(field), TimeColumn::Role::moment);
    }
    timescale_.adopt(instance == nullptr ? std::nullopt : instance->clock);
    if (!sheet_.has(Field::order)) return;
    has_order_ = context.reading.literal || (sheet_.match(Field::order)->fit <= Fit::respelled &&
                                             sheet_.all_filled(sheet_.place(Field::order), is_figure));
    if (instance == nullptr || context.reading.literal) return;
    for (const Part& part : instance->parts) parts_.insert(part.name);
}

/// An instance from a table with orders and items names its parts by either, or by both.
std::string BookingSheet::part_name(const Row& row) const {
    std::string item = sheet_.exact_name(row, Field::part);
    if (parts_.empty() || parts_.contains(item)) return item;
    const std::string order(sheet_.text(row, Field::order));
    if (std::string line = order_line_name(order, item); parts_.contains(line)) return line;
    const bool is_place = has_order_ && is_figure(item);
    return !is_place && parts_.contains(order) ? order : item;
}

ScheduleRow BookingSheet::booked(const Row& row, Decimal start, Decimal end) const {
    ScheduleRow booked{part_name(row), sheet_.exact_name(row, Field::operation),
                       sheet_.exact_name(row, Field::machine)};
    if (has_order_ && sheet_.is_filled(row, Field::order))
        booked.order = sheet_.whole(row, Field::order, "a place in the order", 0);
    if (!sheet_.text(row, Field::worker).empty()) booked.worker = sheet_.exact_name(row, Field::worker);
    booked.line = row.line;
    booked.decimals = std::max(start.decimals, end.decimals);
    const auto ticks = [&](Decimal time, Field field) {
        const std::optional<Time> count = in_ticks(time, booked.decimals, limits::horizon);
        if (!count) sheet_.report(row, field, "the limit is 2^53, in units of the row's last decimal place");
        return count.value_or(0);
    };
    booked.start = ticks(start, Field::start);
    booked.end = ticks(end, Field::end);
    return booked;
}

std::optional<Decimal> BookingSheet::moment(const Row& row, Field field) const {
    const Field date = date_beside(field);
    if (!sheet_.is_filled(row, field)) {
        if (!sheet_.is_filled(row, date)) return std::nullopt;
        return timescale_.moment(sheet_, row, date);
    }
    if (const std::optional<Decimal> both = timescale_.moment(sheet_, row, date, field)) return both;
    const Decimal time = timescale_.moment(sheet_, row, field);
    if (timescale_.clock() && sheet_.is_filled(row, date)) doubt_date(row, date, time);
    return time;
}

/// Whoever edits a schedule may have changed the date and not the number.
void BookingSheet::doubt_date(const Row& row, Field date, Decimal moment) const {
    const Clock& clock = *timescale_.clock();
    const std::string_view text = sheet_.text(row, date);
    const std::string own = clock.date(moment);
    if (text == own || own.empty() || text.find(':') == std::string_view::npos) return;
    const auto agrees = [&](DateOrder order) {
        const std::optional<std::int64_t> seconds = seconds_of_date(text, order);
        // A spreadsheet may have dropped the seconds.
        return seconds && std::abs(*seconds - Clock::starting(own, clock.unit).start) < minute;
    };
    if (std::ranges::any_of(std::array{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}, agrees)) return;
    const bool is_start = date == Field::start_date;
    sheet_.context().warn(
        "dates",
        fmt::format("{}: {} is {}, but the number in {} means {} and counts; empty the number to make the date count",
                    sheet_.where(row), name_of(date), text, is_start ? "start" : "end", own));
}

std::vector<ScheduleRow> read_schedule_table(std::string_view content, const Instance* instance, Context& context) {
    const std::vector<Column> form = booking_columns(true);
    Grid grid = table_in_file(content, form, context);
    if (grid.rows.empty()) context.faults.fail("", "the file is empty, expected a schedule");
    const BookingSheet bookings(grid, form, instance, context);
    const std::vector<const Row*>& rows = bookings.sheet().rows();
    context.faults.require_at_most("", std::ssize(rows), limits::operations, "rows or more");
    if (rows.empty()) bookings.sheet().report("found no row under the header, expected one an operation");
    std::vector<ScheduleRow> schedule;
    schedule.reserve(rows.size());
    for (const Row* row : rows) schedule.push_back(schedule_row(bookings, *row));
    context.faults.throw_if_any();
    return schedule;
}

}  // namespace isleplan::tables
