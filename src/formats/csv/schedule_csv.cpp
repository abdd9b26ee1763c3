#include "isleplan/formats/schedule_csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "formats/csv/sheet.hpp"
#include "formats/csv_cell.hpp"
#include "formats/text_file.hpp"
#include "model/limits.hpp"
#include "model/text/faults.hpp"
#include "model/ticks.hpp"

namespace isleplan {
namespace {

namespace booked {

/// The places in `columns`.
enum : std::size_t { part, operation, machine, start, end, order, worker };

using enum csv::Column::Holds;
const std::vector<csv::Column> columns{{"part", name, true},    {"operation", name, true}, {"machine", name, true},
                                       {"start", number, true}, {"end", number, true},     {"order", number},
                                       {"worker", name}};

}  // namespace booked

ScheduleRow read_schedule_row(csv::Sheet& sheet) {
    ScheduleRow row{sheet.name(booked::part), sheet.name(booked::operation), sheet.name(booked::machine)};
    const Decimal start = sheet.time(booked::start);
    const Decimal end = sheet.time(booked::end);
    row.decimals = std::max(start.decimals, end.decimals);
    const auto ticks = [&](Decimal time, std::size_t column) {
        const std::optional<Time> count = in_ticks(time, row.decimals, limits::horizon);
        if (!count) sheet.report(column, "the limit is 2^53, in units of the row's last decimal place");
        return count.value_or(0);
    };
    row.start = ticks(start, booked::start);
    row.end = ticks(end, booked::end);
    if (sheet.has(booked::order)) row.order = sheet.whole(booked::order, "a place in the order", 0);
    if (sheet.has(booked::worker) && !sheet.cell(booked::worker).empty()) row.worker = sheet.name(booked::worker);
    row.line = sheet.line();
    return row;
}

}  // namespace

std::vector<ScheduleRow> parse_schedule_csv(std::string_view text, const std::string& source) {
    Faults faults(source);
    std::optional<csv::Header> header = csv::find_header(text, booked::columns);
    if (!header) faults.fail("", "the file is empty, expected a schedule");
    csv::Sheet sheet(std::move(*header), booked::columns, booked::machine, faults);
    std::vector<ScheduleRow> schedule;
    while (sheet.advance()) {
        faults.require_at_most("", std::ssize(schedule) + 1, limits::operations, "rows or more");
        schedule.push_back(read_schedule_row(sheet));
    }
    if (schedule.empty()) {
        faults.add(sheet.header().rows.line(), "found no row under the header, expected one an operation");
    }
    faults.throw_if_any();
    return schedule;
}

std::vector<ScheduleRow> read_schedule_csv(const std::filesystem::path& path, std::string_view encoding) {
    return parse_schedule_csv(read_text_file(path, limits::file_bytes, encoding), path.string());
}

std::string schedule_to_csv(const Instance& instance, const Schedule& schedule) {
    std::string text = "part,operation,machine,start,end,setup,plant,order";
    if (!instance.workers.empty()) text += ",worker";
    text += instance.clock ? ",start_date,end_date\n" : "\n";
    const auto date = [&](Time ticks) { return instance.clock->date(instance.in_units(ticks)); };
    const auto time = [&](Time ticks) { return instance.in_units(ticks).text(); };
    for (const OperationId id : schedule.by_start()) {
        const Booking& booking = schedule.bookings[id];
        const Machine& host = instance.machines[booking.machine];
        fmt::format_to(std::back_inserter(text), "{},{},{},{},{},{},{},{}", csv_cell(instance.part_of(id).name),
                       csv_cell(instance.operations[id].name), csv_cell(host.name), time(booking.start),
                       time(booking.end), time(booking.setup), csv_cell(instance.plants[host.plant].name),
                       booking.order);
        if (!instance.workers.empty()) text += ',';
        if (booking.worker != none) text += csv_cell(instance.workers[booking.worker].name);
        text += instance.clock ? fmt::format(",{},{}\n", date(booking.start), date(booking.end)) : "\n";
    }
    return text;
}

}  // namespace isleplan
