#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "formats/tables/timescale.hpp"
#include "isleplan/model/checker.hpp"

namespace isleplan::tables {

/// The columns that say where and when operations run. Of these, a table of work in progress need not have `end`.
[[nodiscard]] std::vector<Column> booking_columns(bool needs_end);

/// The table in the text of a CSV file, or that sheet of a workbook which has most of the form's columns.
[[nodiscard]] Grid table_in_file(std::string_view content, Form form, Context& context);

/// Reads rows that say where and when operations run. Moments may be numbers, dates, or dates beside times of day.
class BookingSheet {
public:
    /// `form` holds `booking_columns`. Without an `instance`, moments must be numbers.
    BookingSheet(Grid& grid, Form form, const Instance* instance, Context& context);
    BookingSheet(const BookingSheet&) = delete;
    BookingSheet& operator=(const BookingSheet&) = delete;

    [[nodiscard]] const Sheet& sheet() const { return sheet_; }
    /// The row's part, operation, machine, worker, order and line, with these times.
    [[nodiscard]] ScheduleRow booked(const Row& row, Decimal start, Decimal end) const;
    /// `field` is the start or the end. There is none if the row leaves it empty.
    [[nodiscard]] std::optional<Decimal> moment(const Row& row, Field field) const;

private:
    [[nodiscard]] std::string part_name(const Row& row) const;
    void doubt_date(const Row& row, Field date, Decimal moment) const;

    Sheet sheet_;
    Timescale timescale_;
    std::unordered_set<std::string_view> parts_;  ///< The instance's, if the table names both orders and items.
    bool has_order_ = false;                      ///< Whether a column holds each row's place in the schedule.
};

/// The rows of a schedule in CSV text or a workbook. It fails through the context's faults.
[[nodiscard]] std::vector<ScheduleRow> read_schedule_table(std::string_view content, const Instance* instance,
                                                           Context& context);

}  // namespace isleplan::tables
