#include "formats/schedules/schedule_sheet.hpp"

#include <algorithm>

#include "formats/cells/time_cells.hpp"
#include "formats/xlsx/writer.hpp"
#include "isleplan/model/objective.hpp"

namespace isleplan::tables {
namespace {

Cell worker_cell(const Instance& instance, const Booking& booking) {
    return {booking.worker == none ? "" : instance.workers[booking.worker].name};
}

/// A lot of 1 is left empty, since it may stand for a whole order.
Cell lot_cell(const Part& part) { return part.lot == 1 ? Cell{} : count_cell(part.lot); }

Cell due_cell(const Instance& instance, const Part& part) {
    return part.due ? as_deadline(moment_cell(instance, *part.due)) : Cell{};
}

xlsx::Worksheet lateness_sheet(const Instance& instance, const Schedule& schedule,
                               const std::vector<OperationId>& by_start) {
    xlsx::Worksheet sheet{
        "orders", {"part", "lot", "release", "start", "finish", "due", length_heading(instance, "late by"), "weight"}};
    const std::vector<Time> finish = finish_times(instance, schedule);
    std::vector<Time> start = finish;
    for (const OperationId id : by_start) {
        Time& first = start[instance.operations[id].part];
        first = std::min(first, schedule.bookings[id].start);
    }
    for (PartId id = 0; const Part& part : instance.parts) {
        sheet.rows.push_back({{part.name},
                              lot_cell(part),
                              part.release == 0 ? Cell{} : moment_cell(instance, part.release),
                              moment_cell(instance, start[id]),
                              moment_cell(instance, finish[id]),
                              due_cell(instance, part),
                              part.due ? length_cell(instance, std::max<Time>(finish[id] - *part.due, 0)) : Cell{},
                              part.due ? count_cell(part.weight) : Cell{}});
        ++id;
    }
    sheet.drop_empty_columns();
    return sheet;
}

/// The lists of the machines, and then those of the workers. Each row says where its lot comes from and goes to.
std::vector<xlsx::Worksheet> work_lists(const Instance& instance, const Schedule& schedule,
                                        const std::vector<OperationId>& by_start) {
    const auto list = [&](const std::string& name, const std::string& other) {
        return xlsx::Worksheet{name,
                               {"start", "end", "part", "operation", "lot", length_heading(instance, "setup"), other,
                                "comes from", "goes to", "due"}};
    };
    std::vector<xlsx::Worksheet> lists;
    for (const Machine& machine : instance.machines) lists.push_back(list(machine.name, "worker"));
    for (const Worker& worker : instance.workers) lists.push_back(list(worker.name, "machine"));
    const auto machine = [&](OperationId id) {
        return Cell{id == none ? "" : instance.machines[schedule.bookings[id].machine].name};
    };
    std::vector<OperationId> last(instance.parts.size(), none);
    std::vector<OperationId> before(instance.operations.size(), none);
    std::vector<OperationId> next = before;
    for (const OperationId id : by_start) {
        before[id] = std::exchange(last[instance.operations[id].part], id);
        if (before[id] != none) next[before[id]] = id;
    }
    for (const OperationId id : by_start) {
        const Booking& booking = schedule.bookings[id];
        const Part& part = instance.part_of(id);
        const auto row = [&](const Cell& other) -> std::vector<Cell> {
            return {moment_cell(instance, booking.start),
                    moment_cell(instance, booking.end),
                    {part.name},
                    {instance.operations[id].name},
                    lot_cell(part),
                    booking.setup == 0 ? Cell{} : length_cell(instance, booking.setup),
                    other,
                    machine(before[id]),
                    machine(next[id]),
                    due_cell(instance, part)};
        };
        lists[booking.machine].rows.push_back(row(worker_cell(instance, booking)));
        if (booking.worker != none) lists[instance.machine_count() + booking.worker].rows.push_back(row(machine(id)));
    }
    std::erase_if(lists, [](const xlsx::Worksheet& sheet) { return sheet.rows.empty(); });
    for (xlsx::Worksheet& sheet : lists) sheet.drop_empty_columns();
    return lists;
}

}  // namespace

std::vector<std::string> schedule_headings(const Instance& instance) {
    std::vector<std::string> headings{"part", "operation", "machine", "start", "end", "setup", "plant", "order"};
    if (!instance.workers.empty()) headings.emplace_back("worker");
    if (instance.clock) headings.insert(headings.end(), {"start_date", "end_date"});
    return headings;
}

std::vector<Cell> schedule_cells(const Instance& instance, OperationId id, const Booking& booking) {
    const Machine& host = instance.machines[booking.machine];
    const auto date = [&](Time ticks) {
        return Cell{instance.clock->date(instance.in_units(ticks)), Cell::Kind::date};
    };
    std::vector<Cell> cells{
        {instance.part_of(id).name},          {instance.operations[id].name},     {host.name},
        length_cell(instance, booking.start), length_cell(instance, booking.end), length_cell(instance, booking.setup),
        {instance.plants[host.plant].name},   count_cell(booking.order)};
    if (!instance.workers.empty()) cells.push_back(worker_cell(instance, booking));
    if (instance.clock) cells.insert(cells.end(), {date(booking.start), date(booking.end)});
    return cells;
}

std::string schedule_to_workbook(const Instance& instance, const Schedule& schedule) {
    const std::vector<OperationId> by_start = schedule.by_start();
    std::vector<xlsx::Worksheet> sheets{{"schedule", schedule_headings(instance)},
                                        lateness_sheet(instance, schedule, by_start)};
    for (const OperationId id : by_start)
        sheets.front().rows.push_back(schedule_cells(instance, id, schedule.bookings[id]));
    std::ranges::move(work_lists(instance, schedule, by_start), std::back_inserter(sheets));
    return xlsx::workbook_bytes(sheets);
}

}  // namespace isleplan::tables
