#include "formats/schedules/actuals_table.hpp"

#include <fmt/format.h>

#include "formats/cells/csv_rows.hpp"
#include "formats/csv_cell.hpp"
#include "formats/schedules/booking_sheet.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "model/replanning/old_plan.hpp"

namespace isleplan::tables {
namespace {

constexpr std::string_view first_headings = "part,operation,machine,worker,start";
constexpr std::string_view known_heading = "recorded";

std::string first_cells(const ScheduleRow& row) {
    return fmt::format("{},{},{},{},{}", csv_cell(row.part), csv_cell(row.operation), csv_cell(row.machine),
                       csv_cell(row.worker), start_of(row).text());
}

}  // namespace

std::vector<Actual> read_actuals_table(std::string_view content, const Instance* instance, Context& context) {
    const std::vector<Column> form = booking_columns(false);
    Grid grid = table_in_file(content, form, context);
    if (grid.rows.empty()) context.faults.fail("", "the file is empty, expected a schedule of what has happened");
    const BookingSheet bookings(grid, form, instance, context);
    std::vector<Actual> actuals;
    for (const Row* row : bookings.sheet().rows()) {
        const std::optional<Decimal> start = bookings.moment(*row, Field::start);
        const std::optional<Decimal> end = bookings.moment(*row, Field::end);
        if (!start && end) bookings.sheet().report(*row, Field::start, "found nothing, but the row has an end");
        if (start) actuals.push_back({bookings.booked(*row, *start, end.value_or(*start)), !end});
    }
    context.faults.throw_if_any();
    return actuals;
}

std::string actuals_to_csv(std::span<const Actual> actuals) {
    std::string text = fmt::format("{},end\n", first_headings);
    for (const auto& [row, is_under_way] : actuals)
        text += fmt::format("{},{}\n", first_cells(row), is_under_way ? "" : end_of(row).text());
    return text;
}

std::string old_plan_to_csv(std::span<const ScheduleRow> rows) {
    std::string text = fmt::format("{},end,{}\n", first_headings, known_heading);
    for (const ScheduleRow& row : rows)
        text += fmt::format("{},{},{}\n", first_cells(row), end_of(row).text(), row.has_known_end ? "yes" : "no");
    return text;
}

std::vector<ScheduleRow> parse_old_plan(std::string_view text, const std::string& source) {
    std::vector<ScheduleRow> rows = parse_schedule_csv(text, source);
    Rows lines(text, ',');
    if (!lines.advance() || lines.cells().back() != known_heading) return rows;
    for (ScheduleRow& row : rows) row.has_known_end = lines.advance() && lines.cells().back() == "yes";
    return rows;
}

}  // namespace isleplan::tables
