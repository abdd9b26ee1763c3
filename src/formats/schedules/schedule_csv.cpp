#include "isleplan/formats/schedule_csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "formats/csv_cell.hpp"
#include "formats/schedules/booking_sheet.hpp"
#include "formats/schedules/schedule_sheet.hpp"
#include "formats/text_file.hpp"

namespace isleplan {

std::vector<ScheduleRow> parse_schedule_csv(std::string_view text, const std::string& source) {
    const Reading reading;
    tables::Context context(reading, source);
    return tables::read_schedule_table(text, nullptr, context);
}

std::vector<ScheduleRow> read_schedule_csv(const std::filesystem::path& path, std::string_view encoding) {
    return parse_schedule_csv(read_text_or_workbook(path, {.encoding = std::string(encoding)}).content, path.string());
}

std::string schedule_to_csv(const Instance& instance, const Schedule& schedule) {
    std::string text = fmt::format("{}\n", fmt::join(tables::schedule_headings(instance), ","));
    for (const OperationId id : schedule.by_start()) {
        for (const char* comma = "";
             const tables::Cell& cell : tables::schedule_cells(instance, id, schedule.bookings[id])) {
            text += std::exchange(comma, ",");
            text += cell.kind == tables::Cell::Kind::text ? csv_cell(cell.text) : cell.text;
        }
        text += '\n';
    }
    return text;
}

}  // namespace isleplan
