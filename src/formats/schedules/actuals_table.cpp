#include "formats/schedules/actuals_table.hpp"

#include <fmt/format.h>

#include "formats/csv_cell.hpp"
#include "formats/schedules/booking_sheet.hpp"
#include "model/replanning/old_plan.hpp"

namespace isleplan::tables {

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
    std::string text = "part,operation,machine,worker,start,end\n";
    for (const auto& [row, is_under_way] : actuals) {
        text += fmt::format("{},{},{},{},{},{}\n", csv_cell(row.part), csv_cell(row.operation), csv_cell(row.machine),
                            csv_cell(row.worker), start_of(row).text(), is_under_way ? "" : end_of(row).text());
    }
    return text;
}

}  // namespace isleplan::tables
