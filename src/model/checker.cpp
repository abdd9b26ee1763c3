#include "isleplan/model/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <string_view>
#include <tuple>
#include <utility>

#include "model/plans/choice_faults.hpp"
#include "model/routes.hpp"
#include "model/text/faults.hpp"
#include "model/text/name_index.hpp"
#include "model/text/number_text.hpp"

namespace isleplan {
namespace {

using Messages = std::vector<std::string>;

/// Later times could overflow the sums below.
constexpr Time latest_time = Time{1} << 62;

/// Loads are examined one by one, but only this many from each end of a lot: the full loads between them arrive and
/// are used at constant rates, so none of those can be the latest.
constexpr std::int64_t loads_from_each_end = 64;

/// For each operation that is done, itself. For a skipped one, the last to start of the done operations that it would
/// have followed, or `none`: what follows the skipped one must follow that.
std::vector<OperationId> stand_ins(const Instance& instance, const std::vector<OperationId>& by_start) {
    std::vector<OperationId> stand_in(instance.operations.size(), none);
    for (const OperationId id : by_start) stand_in[id] = id;
    if (!instance.has_choices()) return stand_in;
    std::vector<int> place(instance.operations.size(), none);
    for (int next = 0; const OperationId id : by_start) place[id] = next++;
    for (const Part& part : instance.parts) {
        for (const OperationId id : any_route(instance, part)) {
            if (stand_in[id] == id) continue;
            for (const OperationId earlier : instance.operations[id].after)
                place[id] = std::max(place[id], place[earlier]);
            if (place[id] != none) stand_in[id] = by_start[place[id]];
        }
    }
    return stand_in;
}

/// Walks through a schedule in which every operation that is done has a machine that can do it.
class TimingCheck {
public:
    TimingCheck(const Instance& instance, const Schedule& schedule)
        : instance_(instance), bookings_(schedule.bookings) {}

    Messages run(const std::vector<OperationId>& by_start) && {
        std::vector<OperationId> last_on_machine(instance_.machines.size(), none);
        std::vector<OperationId> last_in_route(instance_.parts.size(), none);
        stand_in_ = stand_ins(instance_, by_start);
        for (const OperationId id : by_start) {
            check_duration(id);
            check_precedences(id);
            const Time setup = check_machine(id, std::exchange(last_on_machine[bookings_[id].machine], id));
            check_material(id, std::exchange(last_in_route[instance_.operations[id].part], id),
                           instance_.setup_mode == SetupMode::attached ? setup : 0);
            seen_[id] = true;
        }
        return std::move(messages_);
    }

private:
    [[nodiscard]] std::string name(OperationId id) const { return in_quotes(instance_.operations[id].name); }
    [[nodiscard]] Time unit_time(OperationId id) const {
        return instance_.operations[id].on(bookings_[id].machine)->unit_time;
    }

    void report(OperationId id, const std::string& what) {
        messages_.push_back(fmt::format("operation {} {}", name(id), what));
    }

    void report_early(OperationId id, Time earliest, const std::string& why) {
        report(id, fmt::format("starts at {}, but cannot before {}: {}", bookings_[id].start, earliest, why));
    }

    void check_duration(OperationId id) {
        const std::int64_t lot = instance_.part_of(id).lot;
        const Time duration = bookings_[id].end - bookings_[id].start;
        if (duration == lot * unit_time(id)) return;
        report(id, fmt::format("lasts {}, not {} (a lot of {} at {} each)", duration, lot * unit_time(id), lot,
                               unit_time(id)));
    }

    void check_precedences(OperationId id) {
        for (const OperationId named : instance_.operations[id].after) {
            const OperationId earlier = stand_in_[named];
            if (earlier == none || seen_[earlier]) continue;
            report(id, fmt::format("comes before {}, which it must follow{}", name(earlier),
                                   earlier == named ? "" : " through the skipped " + name(named)));
        }
    }

    /// Returns the setup.
    Time check_machine(OperationId id, OperationId previous) {
        const Booking& booking = bookings_[id];
        const Machine& machine = instance_.machines[booking.machine];
        const Time setup = instance_.setup(booking.machine, previous, id);
        if (booking.setup != setup) report(id, fmt::format("has a setup of {}, not {}", booking.setup, setup));
        const Time free = previous == none ? machine.available_from : bookings_[previous].end;
        if (booking.start >= free + setup) return setup;
        std::string why = "machine " + in_quotes(machine.name);
        why += previous == none ? " is not yet available" : fmt::format(" does {} until {}", name(previous), free);
        if (setup > 0) why += fmt::format(", then needs a setup of {}", setup);
        report_early(id, free + setup, why);
        return setup;
    }

    /// `setup` is what has to be done after the first load has come.
    void check_material(OperationId id, OperationId previous, Time setup) {
        const Part& part = instance_.part_of(id);
        const auto first_arrives = [&](Time arrival, std::string_view what) {
            if (bookings_[id].start >= arrival + setup) return;
            std::string why = previous == none ? fmt::format("part {} is released at {}", in_quotes(part.name), arrival)
                                               : fmt::format("{} arrives from {} at {}", what, name(previous), arrival);
            if (setup > 0) why += fmt::format(", and an attached setup of {} follows", setup);
            report_early(id, arrival + setup, why);
        };
        if (previous == none) return first_arrives(part.release, {});

        const MachineId from = bookings_[previous].machine;
        const MachineId to = bookings_[id].machine;
        const Time travel = instance_.transport(from, to);
        if (from == to || instance_.machines[from].plant != instance_.machines[to].plant) {
            return first_arrives(bookings_[previous].end + travel, "the lot");
        }
        const auto arrival = [&](std::int64_t load) {
            return bookings_[previous].start + std::min(load * part.unit_load, part.lot) * unit_time(previous) + travel;
        };
        first_arrives(arrival(1), "the first load");
        if (bookings_[id].start >= arrival(1)) check_never_dry(id, previous, arrival);
    }

    template <typename Arrival>
    void check_never_dry(OperationId id, OperationId previous, const Arrival& arrival) {
        const Part& part = instance_.part_of(id);
        const std::int64_t loads = (part.lot + part.unit_load - 1) / part.unit_load;
        Time longest_wait = 0;
        std::int64_t latest_load = 0;
        for (std::int64_t load = 2; load <= loads; ++load) {
            if (load > loads_from_each_end) load = std::max(load, loads - loads_from_each_end);
            const Time needed = bookings_[id].start + (load - 1) * part.unit_load * unit_time(id);
            if (arrival(load) - needed <= longest_wait) continue;
            longest_wait = arrival(load) - needed;
            latest_load = load;
        }
        if (longest_wait == 0) return;
        report_early(id, bookings_[id].start + longest_wait,
                     fmt::format("it would run dry, as load {} arrives from {} at {}", latest_load, name(previous),
                                 arrival(latest_load)));
    }

    const Instance& instance_;
    const std::vector<Booking>& bookings_;
    Messages messages_;
    std::vector<OperationId> stand_in_;
    std::vector<bool> seen_ = std::vector<bool>(bookings_.size(), false);
};

/// Books each row in `schedule`, and returns by operation its row. Both are of use only if no message was added.
std::vector<const ScheduleRow*> match_rows(const Instance& instance, std::span<const ScheduleRow> rows,
                                           Schedule& schedule, Messages& messages) {
    const NameIndex parts(instance.parts);
    const NameIndex operations(instance.operations);
    const NameIndex machines(instance.machines);
    std::vector<const ScheduleRow*> row_of(instance.operations.size(), nullptr);
    for (const ScheduleRow& row : rows) {
        const auto report = [&](const std::string& what) {
            messages.push_back(fmt::format("line {}: operation {} {}", row.line, in_quotes(row.operation), what));
        };
        const OperationId id = operations.find(row.operation);
        if (id == none) {
            report("is unknown");
            continue;
        }
        if (const ScheduleRow* other = std::exchange(row_of[id], &row)) {
            report(fmt::format("is already scheduled on line {}", other->line));
        }
        if (parts.find(row.part) != instance.operations[id].part) {
            report(fmt::format("is of part {}, not {}", in_quotes(instance.part_of(id).name), in_quotes(row.part)));
        }
        const MachineId machine = machines.find(row.machine);
        if (machine == none) {
            report("is on the unknown machine " + in_quotes(row.machine));
        } else if (instance.operations[id].on(machine) == nullptr) {
            report("cannot be done on machine " + in_quotes(row.machine));
        } else {
            schedule.bookings[id] = {machine, 0, row.start, row.end, 0};
        }
    }
    const ChoiceTree tree = choice_tree(instance);
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        if (row_of[id] != nullptr || !tree.is_fixed(id)) continue;
        messages.push_back(fmt::format("operation {} is not scheduled", in_quotes(instance.operations[id].name)));
    }
    return row_of;
}

std::pair<Schedule, Messages> judge(const Instance& instance, std::span<const ScheduleRow> rows) {
    Schedule schedule{std::vector<Booking>(instance.operations.size())};
    Messages messages;
    const std::vector<const ScheduleRow*> row_of = match_rows(instance, rows, schedule, messages);
    if (!messages.empty()) return {schedule, messages};

    std::vector<OperationId> order(row_of.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](OperationId id) { return row_of[id] == nullptr; });
    std::ranges::sort(order, {},
                      [&](OperationId id) { return std::tuple(row_of[id]->start, row_of[id]->order, row_of[id]); });
    std::vector<OperationId> last_on_machine(instance.machines.size(), none);
    for (int place = 0; place < std::ssize(order); ++place) {
        const OperationId id = order[place];
        Booking& booking = schedule.bookings[id];
        booking.order = place;
        booking.setup = instance.setup(booking.machine, std::exchange(last_on_machine[booking.machine], id), id);
    }
    return {schedule, broken_rules(instance, schedule)};
}

}  // namespace

std::vector<std::string> broken_rules(const Instance& instance, const Schedule& schedule) {
    if (schedule.bookings.size() != instance.operations.size()) {
        return {fmt::format("the schedule has {}, not {}", counted(std::ssize(schedule.bookings), "operation"),
                            instance.operations.size())};
    }
    const ChoiceTree tree = choice_tree(instance);
    Messages messages = broken_choices(instance, tree, skipped_in(schedule));
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Operation& operation = instance.operations[id];
        const Booking& booking = schedule.bookings[id];
        if (operation.on(booking.machine) == nullptr && (tree.is_fixed(id) || !booking.is_skipped())) {
            messages.push_back(fmt::format("operation {} has no machine that can do it", in_quotes(operation.name)));
        }
        if (std::min(booking.start, booking.end) < 0 || std::max(booking.start, booking.end) > latest_time) {
            messages.push_back(fmt::format("operation {} runs from {} to {}, outside the times 0 to 2^62",
                                           in_quotes(operation.name), booking.start, booking.end));
        }
    }
    return messages.empty() ? TimingCheck(instance, schedule).run(schedule.by_start()) : messages;
}

std::vector<std::string> broken_rules(const Instance& instance, std::span<const ScheduleRow> rows) {
    return judge(instance, rows).second;
}

Schedule schedule_from_rows(const Instance& instance, std::span<const ScheduleRow> rows, const std::string& source) {
    const auto [schedule, messages] = judge(instance, rows);
    Faults faults(source);
    for (const std::string& message : messages) faults.add("", message);
    faults.throw_if_any();
    return schedule;
}

}  // namespace isleplan
