#include "model/replanning/actuals.hpp"

#include <fmt/format.h>

#include <utility>

#include "model/calendars/dates.hpp"
#include "model/checker/row_names.hpp"
#include "model/replanning/old_plan.hpp"
#include "model/staffing.hpp"
#include "model/text/faults.hpp"

namespace isleplan {
namespace {

std::string place_fault(const Instance& instance, const RowNames& names, OperationId id, const ScheduleRow& row) {
    if (id == none)
        return (names.part(row) == none ? "is of the unknown part " : "is unknown in part ") + in_quotes(row.part);
    const MachineId machine = names.machine(row);
    if (machine == none) return "is on the unknown machine " + in_quotes(row.machine);
    if (instance.operations[id].on(machine) == nullptr) return "cannot be done on machine " + in_quotes(row.machine);
    if (names.lacks_worker(row)) return "has the unknown worker " + in_quotes(row.worker);
    const WorkerId worker = names.worker(row);
    if (worker == none || find_staffing(instance, id, machine, worker) || find_staffing(instance, id, machine, none))
        return {};
    return fmt::format("cannot be done on machine {} by worker {}", in_quotes(row.machine), in_quotes(row.worker));
}

std::string time_fault(const Instance& instance, const ScheduleRow& row, Decimal now) {
    const std::string start = moment_text(instance, start_of(row));
    if (is_before(now, start_of(row)))
        return fmt::format("starts at {}, after now, which is {}", start, moment_text(instance, now));
    if (row.end >= row.start) return {};
    return fmt::format("ends at {}, before its start at {}", moment_text(instance, end_of(row)), start);
}

}  // namespace

void check_actuals(const Instance& instance, std::span<const Actual> actuals, Decimal now, const std::string& source) {
    Faults faults(source);
    RowNames names(instance);
    std::vector<const ScheduleRow*> row_of(instance.operations.size(), nullptr);
    for (const Actual& actual : actuals) {
        const ScheduleRow& row = actual.row;
        const OperationId id = names.operation(row);
        const ScheduleRow* first = id == none ? nullptr : std::exchange(row_of[id], &row);
        const std::string twice = first == nullptr ? "" : fmt::format("is already on line {}", first->line);
        for (const std::string& fault :
             {place_fault(instance, names, id, row), twice, time_fault(instance, row, now)}) {
            if (!fault.empty()) faults.add(row.line, fmt::format("operation {} {}", in_quotes(row.operation), fault));
        }
    }
    faults.throw_if_any();
}

}  // namespace isleplan
