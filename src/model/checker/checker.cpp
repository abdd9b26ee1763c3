#include "isleplan/model/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "model/checker/blame.hpp"
#include "model/checker/operation_labels.hpp"
#include "model/checker/row_names.hpp"
#include "model/checker/timing_check.hpp"
#include "model/checker/verdict.hpp"
#include "model/plans/choice_faults.hpp"
#include "model/staffing.hpp"
#include "model/text/faults.hpp"
#include "model/text/number_text.hpp"
#include "model/times/ticks.hpp"

namespace isleplan {
namespace {

using Messages = std::vector<std::string>;

/// Later times could overflow the sums below.
constexpr Time latest_time = Time{1} << 62;

Messages messages_of(std::vector<Breach> breaches) {
    Messages messages;
    for (Breach& breach : breaches) messages.push_back(std::move(breach.message));
    return messages;
}

/// Books rows in a schedule, even on a machine or with a worker that cannot do them. A shop without workers ignores
/// those of the rows.
struct RowMatch {
    RowMatch(const Instance& shop, std::span<const ScheduleRow> rows) : instance(shop) {
        for (const ScheduleRow& row : rows) book(row);
        const ChoiceTree tree = choice_tree(instance);
        for (OperationId id = 0; id < instance.operation_count(); ++id) {
            if (row_of[id] != nullptr || !tree.is_certain(id)) continue;
            breaches.push_back({fmt::format("operation {} is not scheduled", label(id)), {id}});
        }
    }

    void report(OperationId id, const ScheduleRow& row, const std::string& what) {
        breaches.push_back({fmt::format("line {}: operation {} {}", row.line, in_quotes(row.operation), what)});
        if (id != none) breaches.back().operations.push_back(id);
    }

    OperationId operation_of(const ScheduleRow& row) {
        if (const OperationId own = names.operation(row); own != none) return own;
        const OperationId id = label.only_one_named(row.operation);
        if (id != none) {
            report(id, row,
                   fmt::format("is of part {}, not {}", in_quotes(instance.part_of(id).name), in_quotes(row.part)));
        } else {
            report(id, row,
                   (names.part(row) == none ? "is of the unknown part " : "is unknown in part ") + in_quotes(row.part));
        }
        return id;
    }

    /// A first row that does not fit the operation was more likely meant for another.
    void report_duplicate(OperationId id, const ScheduleRow& first, const ScheduleRow& second) {
        if (!hours) hours.emplace(instance);
        const Booking& booked = schedule.bookings[id];
        if (!find_staffing(instance, id, booked.machine, booked.worker) || booked.start < 0 ||
            booked.end != own_end(instance, *hours, id, booked))
            return report(id, first, fmt::format("does not fit here, and is also scheduled on line {}", second.line));
        report(id, second, fmt::format("is already scheduled on line {}", first.line));
    }

    void book(const ScheduleRow& row) {
        const OperationId id = operation_of(row);
        if (id == none) return;
        if (const ScheduleRow* other = std::exchange(row_of[id], &row)) {
            report_duplicate(id, *other, row);
        }
        const MachineId machine = names.machine(row);
        const WorkerId worker = names.worker(row);
        const auto start = in_ticks({row.start, row.decimals}, instance.decimals, latest_time);
        const auto end = in_ticks({row.end, row.decimals}, instance.decimals, latest_time);
        if (machine == none) {
            report(id, row, "is on the unknown machine " + in_quotes(row.machine));
        } else if (instance.operations[id].on(machine) == nullptr) {
            report(id, row, "cannot be done on machine " + in_quotes(row.machine));
        } else if (names.lacks_worker(row)) {
            report(id, row, "has the unknown worker " + in_quotes(row.worker));
        } else if (!find_staffing(instance, id, machine, worker)) {
            report(id, row,
                   worker == none ? "needs a worker on machine " + in_quotes(row.machine)
                                  : fmt::format("cannot be done on machine {} by worker {}", in_quotes(row.machine),
                                                in_quotes(row.worker)));
        } else if (!start || !end) {
            report(id, row, "runs outside the times 0 to 2^62");
        }
        if (machine != none && start && end) {
            schedule.bookings[id] = {machine, 0, *start, *end, 0, instance.operations[id].wait, worker};
        }
    }

    const Instance& instance;
    OperationLabels label{instance};
    RowNames names{instance};
    std::vector<const ScheduleRow*> row_of{instance.operations.size(), nullptr};
    Schedule schedule{std::vector<Booking>(instance.operations.size())};
    std::optional<MachineHours> hours;
    std::vector<Breach> breaches;
};

std::vector<Breach> broken_plans(const Instance& instance, const ChoiceTree& tree, const Skipped& skipped) {
    const std::vector<ChoiceId> choices = match_plans(tree, skipped).broken;
    std::vector<Breach> breaches;
    for (std::string& message : broken_choices(instance, tree, skipped))
        breaches.push_back({std::move(message), named_by(instance.choices[choices[breaches.size()]])});
    return breaches;
}

/// The faults after which times cannot be judged.
std::vector<Breach> broken_bookings(const Instance& instance, const Schedule& schedule) {
    const ChoiceTree tree = choice_tree(instance);
    const OperationLabels label(instance);
    std::vector<Breach> breaches = broken_plans(instance, tree, skipped_in(schedule));
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const auto report = [&](std::string_view what) {
            breaches.push_back({fmt::format("operation {} {}", label(id), what), {id}});
        };
        const Booking& booking = schedule.bookings[id];
        if (instance.operations[id].on(booking.machine) == nullptr && (tree.is_certain(id) || !booking.is_skipped())) {
            report("has no machine that can do it");
        } else if (!booking.is_skipped() && !find_staffing(instance, id, booking.machine, booking.worker)) {
            report("has no worker who can do it on its machine");
        }
        if (booking.is_skipped() && !tree.is_certain(id) && instance.fixed_of(id) != nullptr)
            report("is fixed, but not done");
        if (std::min(booking.start, booking.end) < 0 || std::max(booking.start, booking.end) > latest_time) {
            report(fmt::format("runs from {} to {}, outside the times 0 to 2^62",
                               instance.in_units(booking.start).text(), instance.in_units(booking.end).text()));
        }
    }
    return breaches;
}

/// No row has more decimals than `instance`.
Verdict judge_in_ticks(const Instance& instance, std::span<const ScheduleRow> rows) {
    RowMatch match(instance, rows);
    Verdict verdict{std::move(match.schedule), instance.decimals, std::move(match.breaches)};
    put_in_sequence(instance, match.row_of, verdict.schedule);
    if (verdict.breaches.empty()) verdict.breaches = broken_bookings(instance, verdict.schedule);
    verdict.times_judged = verdict.breaches.empty();
    if (verdict.times_judged) verdict.breaches = blame_rows(instance, match.row_of, verdict.schedule);
    return verdict;
}

/// Takes a valid schedule from ticks of `decimals` places to those of `instance`.
void round_down(const Instance& instance, int decimals, Schedule& schedule) {
    const Time per_tick = ticks_per_unit(decimals - instance.decimals);
    const MachineHours hours(instance);
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        Booking& booking = schedule.bookings[id];
        for (Time* time : {&booking.setup, &booking.start, &booking.end, &booking.wait}) *time /= per_tick;
        // A start that is a little earlier may spare the work a pause.
        if (!booking.is_skipped() && instance.fixed_of(id) == nullptr)
            booking.end = own_end(instance, hours, id, booking);
    }
}

}  // namespace

/// Rows that are finer than the instance are judged against a copy of it in their ticks.
Verdict judge_rows(const Instance& instance, std::span<const ScheduleRow> rows) {
    const int decimals = common_decimals(instance, rows);
    if (decimals == instance.decimals) return judge_in_ticks(instance, rows);
    if (decimals > most_decimals || !fits_in_ticks(instance, decimals, latest_time / 4)) {
        const Breach too_fine{
            fmt::format("the times have {}, too many for this instance", counted(decimals, "decimal place"))};
        return {Schedule{std::vector<Booking>(instance.operations.size())}, instance.decimals, {too_fine}};
    }
    Instance finer = instance;
    set_decimals(finer, decimals);
    return judge_in_ticks(finer, rows);
}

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
    Messages messages = messages_of(broken_bookings(instance, schedule));
    if (!messages.empty()) return messages;
    for (BrokenRule& rule : broken_timing(instance, MachineHours(instance), schedule))
        messages.push_back(std::move(rule.message));
    return messages;
}

std::vector<std::string> broken_rules(const Instance& instance, std::span<const ScheduleRow> rows) {
    return messages_of(judge_rows(instance, rows).breaches);
}

Schedule schedule_from_rows(const Instance& instance, std::span<const ScheduleRow> rows, const std::string& source) {
    Verdict verdict = judge_rows(instance, rows);
    Faults faults(source);
    for (const Breach& breach : verdict.breaches) faults.add("", breach.message);
    faults.throw_if_any();
    if (verdict.decimals != instance.decimals) round_down(instance, verdict.decimals, verdict.schedule);
    return std::move(verdict.schedule);
}

}  // namespace isleplan
