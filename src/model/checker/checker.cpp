#include "isleplan/model/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "model/checker/blame.hpp"
#include "model/checker/operation_labels.hpp"
#include "model/checker/timing_check.hpp"
#include "model/plans/choice_faults.hpp"
#include "model/staffing.hpp"
#include "model/text/faults.hpp"
#include "model/text/name_index.hpp"
#include "model/text/number_text.hpp"
#include "model/ticks.hpp"

namespace isleplan {
namespace {

using Messages = std::vector<std::string>;

/// Later times could overflow the sums below.
constexpr Time latest_time = Time{1} << 62;

/// Books rows in a schedule. What it holds afterwards is of use only if there is no message. A shop without workers
/// ignores those of the rows.
struct RowMatch {
    RowMatch(const Instance& shop, std::span<const ScheduleRow> rows) : instance(shop) {
        for (const ScheduleRow& row : rows) book(row);
        const ChoiceTree tree = choice_tree(instance);
        for (OperationId id = 0; id < instance.operation_count(); ++id) {
            if (row_of[id] != nullptr || !tree.is_certain(id)) continue;
            messages.push_back(fmt::format("operation {} is not scheduled", label(id)));
        }
    }

    void report(const ScheduleRow& row, const std::string& what) {
        messages.push_back(fmt::format("line {}: operation {} {}", row.line, in_quotes(row.operation), what));
    }

    OperationId operation_of(const ScheduleRow& row) {
        const PartId part_id = parts.find(row.part);
        if (part_id != none) {
            const Part& part = instance.parts[part_id];
            std::optional<NameIndex>& own = operations[part_id];
            if (!own) own.emplace(std::span(instance.operations).subspan(part.first_operation, part.operation_count));
            if (const int local = own->find(row.operation); local != none) return part.first_operation + local;
        }
        const OperationId id = label.only_one_named(row.operation);
        if (id != none) {
            report(row,
                   fmt::format("is of part {}, not {}", in_quotes(instance.part_of(id).name), in_quotes(row.part)));
        } else {
            report(row, (part_id == none ? "is of the unknown part " : "is unknown in part ") + in_quotes(row.part));
        }
        return id;
    }

    /// A first row that does not fit the operation was more likely meant for another.
    void report_duplicate(OperationId id, const ScheduleRow& first, const ScheduleRow& second) {
        if (!hours) hours.emplace(instance);
        const Booking& booked = schedule.bookings[id];
        if (booked.is_skipped() || booked.start < 0 || booked.end != own_end(instance, *hours, id, booked))
            return report(first, fmt::format("does not fit here, and is also scheduled on line {}", second.line));
        report(second, fmt::format("is already scheduled on line {}", first.line));
    }

    void book(const ScheduleRow& row) {
        const OperationId id = operation_of(row);
        if (id == none) return;
        if (const ScheduleRow* other = std::exchange(row_of[id], &row)) {
            report_duplicate(id, *other, row);
        }
        const MachineId machine = machines.find(row.machine);
        const WorkerId worker = row.worker.empty() ? none : workers.find(row.worker);
        const auto start = in_ticks({row.start, row.decimals}, instance.decimals, latest_time);
        const auto end = in_ticks({row.end, row.decimals}, instance.decimals, latest_time);
        if (machine == none) {
            report(row, "is on the unknown machine " + in_quotes(row.machine));
        } else if (instance.operations[id].on(machine) == nullptr) {
            report(row, "cannot be done on machine " + in_quotes(row.machine));
        } else if (worker == none && !row.worker.empty() && !instance.workers.empty()) {
            report(row, "has the unknown worker " + in_quotes(row.worker));
        } else if (!find_staffing(instance, id, machine, worker)) {
            report(row, worker == none ? "needs a worker on machine " + in_quotes(row.machine)
                                       : fmt::format("cannot be done on machine {} by worker {}",
                                                     in_quotes(row.machine), in_quotes(row.worker)));
        } else if (!start || !end) {
            report(row, "runs outside the times 0 to 2^62");
        } else {
            schedule.bookings[id] = {machine, 0, *start, *end, 0, instance.operations[id].wait, worker};
        }
    }

    const Instance& instance;
    OperationLabels label{instance};
    NameIndex parts{instance.parts};
    NameIndex machines{instance.machines};
    NameIndex workers{instance.workers};
    std::vector<std::optional<NameIndex>> operations{instance.parts.size()};  ///< Indexed by part.
    std::vector<const ScheduleRow*> row_of{instance.operations.size(), nullptr};
    Schedule schedule{std::vector<Booking>(instance.operations.size())};
    std::optional<MachineHours> hours;
    Messages messages;
};

/// The faults after which times cannot be judged.
Messages broken_bookings(const Instance& instance, const Schedule& schedule) {
    const ChoiceTree tree = choice_tree(instance);
    const OperationLabels label(instance);
    Messages messages = broken_choices(instance, tree, skipped_in(schedule));
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Operation& operation = instance.operations[id];
        const Booking& booking = schedule.bookings[id];
        if (operation.on(booking.machine) == nullptr && (tree.is_certain(id) || !booking.is_skipped())) {
            messages.push_back(fmt::format("operation {} has no machine that can do it", label(id)));
        } else if (!booking.is_skipped() && !find_staffing(instance, id, booking.machine, booking.worker)) {
            messages.push_back(fmt::format("operation {} has no worker who can do it on its machine", label(id)));
        }
        if (booking.is_skipped() && !tree.is_certain(id) && instance.fixed_of(id) != nullptr) {
            messages.push_back(fmt::format("operation {} is fixed, but not done", label(id)));
        }
        if (std::min(booking.start, booking.end) < 0 || std::max(booking.start, booking.end) > latest_time) {
            messages.push_back(fmt::format("operation {} runs from {} to {}, outside the times 0 to 2^62", label(id),
                                           instance.in_units(booking.start).text(),
                                           instance.in_units(booking.end).text()));
        }
    }
    return messages;
}

/// No row has more decimals than `instance`.
std::pair<Schedule, Messages> judge_in_ticks(const Instance& instance, std::span<const ScheduleRow> rows) {
    RowMatch match(instance, rows);
    if (!match.messages.empty()) return {Schedule{}, std::move(match.messages)};
    Schedule& schedule = match.schedule;
    put_in_sequence(instance, match.row_of, schedule);
    Messages messages = broken_bookings(instance, schedule);
    if (messages.empty()) messages = blame_rows(instance, match.row_of, schedule);
    return {std::move(schedule), std::move(messages)};
}

/// Rows that are finer than the instance are judged against a copy of it in their ticks.
std::pair<Schedule, Messages> judge(const Instance& instance, std::span<const ScheduleRow> rows) {
    const int decimals = common_decimals(instance, rows);
    if (decimals == instance.decimals) return judge_in_ticks(instance, rows);
    if (decimals > most_decimals || !fits_in_ticks(instance, decimals, latest_time / 4)) {
        return {{}, {fmt::format("the times have {}, too many for this instance", counted(decimals, "decimal place"))}};
    }
    Instance finer = instance;
    set_decimals(finer, decimals);
    auto verdict = judge_in_ticks(finer, rows);
    const Time per_tick = ticks_per_unit(decimals - instance.decimals);
    const MachineHours hours(instance);
    for (OperationId id = 0; id < std::ssize(verdict.first.bookings); ++id) {
        Booking& booking = verdict.first.bookings[id];
        for (Time* time : {&booking.setup, &booking.start, &booking.end, &booking.wait}) *time /= per_tick;
        // A start that is a little earlier may spare the work a pause.
        if (!booking.is_skipped() && instance.fixed_of(id) == nullptr)
            booking.end = own_end(instance, hours, id, booking);
    }
    return verdict;
}

}  // namespace

int common_decimals(const Instance& instance, std::span<const ScheduleRow> rows) {
    int decimals = instance.decimals;
    for (const ScheduleRow& row : rows) decimals = std::max(decimals, row.decimals);
    return decimals;
}

std::vector<std::string> broken_rules(const Instance& instance, const Schedule& schedule) {
    if (schedule.bookings.size() != instance.operations.size()) {
        return {fmt::format("the schedule has {}, not {}", counted(std::ssize(schedule.bookings), "operation"),
                            instance.operations.size())};
    }
    Messages messages = broken_bookings(instance, schedule);
    if (!messages.empty()) return messages;
    for (BrokenRule& rule : broken_timing(instance, MachineHours(instance), schedule))
        messages.push_back(std::move(rule.message));
    return messages;
}

std::vector<std::string> broken_rules(const Instance& instance, std::span<const ScheduleRow> rows) {
    return judge(instance, rows).second;
}

Schedule schedule_from_rows(const Instance& instance, std::span<const ScheduleRow> rows, const std::string& source) {
    auto [schedule, messages] = judge(instance, rows);
    Faults faults(source);
    for (const std::string& message : messages) faults.add("", message);
    faults.throw_if_any();
    return std::move(schedule);
}

}  // namespace isleplan
