#include "isleplan/model/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "model/plans/choice_faults.hpp"
#include "model/routes.hpp"
#include "model/text/faults.hpp"
#include "model/text/name_index.hpp"
#include "model/text/number_text.hpp"
#include "model/ticks.hpp"

namespace isleplan {
namespace {

using Messages = std::vector<std::string>;

/// Later times could overflow the sums below.
constexpr Time latest_time = Time{1} << 62;

/// Loads are examined one by one, but only this many from each end of a lot: the full loads between them arrive and
/// are used at constant rates, so none of those can be the latest.
constexpr std::int64_t loads_from_each_end = 64;

/// Names operations in messages, with their part where the name alone would not tell them apart.
class OperationLabels {
public:
    explicit OperationLabels(const Instance& instance) : instance_(instance) {}

    [[nodiscard]] std::string operator()(OperationId id) const {
        const std::string& name = instance_.operations[id].name;
        if (only_one_named(name) != none) return in_quotes(name);
        return fmt::format("{} of part {}", in_quotes(name), in_quotes(instance_.part_of(id).name));
    }

    /// Returns `none` if no operation has the name, or several do.
    [[nodiscard]] OperationId only_one_named(std::string_view name) const {
        if (by_name_.empty()) index();
        const auto found = by_name_.find(name);
        return found == by_name_.end() ? none : found->second;
    }

private:
    /// A valid schedule never needs the index.
    void index() const {
        for (OperationId id = 0; id < instance_.operation_count(); ++id) {
            const auto [entry, is_new] = by_name_.emplace(instance_.operations[id].name, id);
            if (!is_new) entry->second = none;
        }
    }

    const Instance& instance_;
    mutable std::unordered_map<std::string_view, OperationId> by_name_;
};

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
    [[nodiscard]] std::string name(OperationId id) const { return labels_(id); }
    [[nodiscard]] std::string time(Time ticks) const { return instance_.in_units(ticks).text(); }
    [[nodiscard]] Time unit_time(OperationId id) const {
        return instance_.operations[id].on(bookings_[id].machine)->unit_time;
    }

    void report(OperationId id, const std::string& what) {
        messages_.push_back(fmt::format("operation {} {}", name(id), what));
    }

    void report_early(OperationId id, Time earliest, const std::string& why) {
        report(id,
               fmt::format("starts at {}, but cannot before {}: {}", time(bookings_[id].start), time(earliest), why));
    }

    void check_duration(OperationId id) {
        const std::int64_t lot = instance_.part_of(id).lot;
        const Time duration = bookings_[id].end - bookings_[id].start;
        if (duration == lot * unit_time(id)) return;
        report(id, fmt::format("lasts {}, not {} (a lot of {} at {} each)", time(duration), time(lot * unit_time(id)),
                               lot, time(unit_time(id))));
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
        if (booking.setup != setup)
            report(id, fmt::format("has a setup of {}, not {}", time(booking.setup), time(setup)));
        const Time free = previous == none ? machine.available_from : bookings_[previous].end;
        if (booking.start >= free + setup) return setup;
        std::string why = "machine " + in_quotes(machine.name);
        why +=
            previous == none ? " is not yet available" : fmt::format(" does {} until {}", name(previous), time(free));
        if (setup > 0) why += fmt::format(", then needs a setup of {}", time(setup));
        report_early(id, free + setup, why);
        return setup;
    }

    /// `setup` is what has to be done after the first load has come.
    void check_material(OperationId id, OperationId previous, Time setup) {
        const Part& part = instance_.part_of(id);
        const auto first_arrives = [&](Time arrival, std::string_view what) {
            if (bookings_[id].start >= arrival + setup) return;
            std::string why = previous == none
                                  ? fmt::format("part {} is released at {}", in_quotes(part.name), time(arrival))
                                  : fmt::format("{} arrives from {} at {}", what, name(previous), time(arrival));
            if (setup > 0) why += fmt::format(", and an attached setup of {} follows", time(setup));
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
                                 time(arrival(latest_load))));
    }

    const Instance& instance_;
    const std::vector<Booking>& bookings_;
    OperationLabels labels_{instance_};
    Messages messages_;
    std::vector<OperationId> stand_in_;
    std::vector<bool> seen_ = std::vector<bool>(bookings_.size(), false);
};

/// Books rows in a schedule. What it holds afterwards is of use only if there is no message.
struct RowMatch {
    RowMatch(const Instance& shop, std::span<const ScheduleRow> rows) : instance(shop) {
        for (const ScheduleRow& row : rows) book(row);
        const ChoiceTree tree = choice_tree(instance);
        for (OperationId id = 0; id < instance.operation_count(); ++id) {
            if (row_of[id] != nullptr || !tree.is_fixed(id)) continue;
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

    void book(const ScheduleRow& row) {
        const OperationId id = operation_of(row);
        if (id == none) return;
        if (const ScheduleRow* other = std::exchange(row_of[id], &row)) {
            report(row, fmt::format("is already scheduled on line {}", other->line));
        }
        const MachineId machine = machines.find(row.machine);
        const auto start = in_ticks({row.start, row.decimals}, instance.decimals, latest_time);
        const auto end = in_ticks({row.end, row.decimals}, instance.decimals, latest_time);
        if (machine == none) {
            report(row, "is on the unknown machine " + in_quotes(row.machine));
        } else if (instance.operations[id].on(machine) == nullptr) {
            report(row, "cannot be done on machine " + in_quotes(row.machine));
        } else if (!start || !end) {
            report(row, "runs outside the times 0 to 2^62");
        } else {
            schedule.bookings[id] = {machine, 0, *start, *end, 0};
        }
    }

    const Instance& instance;
    OperationLabels label{instance};
    NameIndex parts{instance.parts};
    NameIndex machines{instance.machines};
    std::vector<std::optional<NameIndex>> operations{instance.parts.size()};  ///< Indexed by part.
    std::vector<const ScheduleRow*> row_of{instance.operations.size(), nullptr};
    Schedule schedule{std::vector<Booking>(instance.operations.size())};
    Messages messages;
};

/// No row has more decimals than `instance`.
std::pair<Schedule, Messages> judge_in_ticks(const Instance& instance, std::span<const ScheduleRow> rows) {
    RowMatch match(instance, rows);
    if (!match.messages.empty()) return {Schedule{}, std::move(match.messages)};
    Schedule& schedule = match.schedule;
    const std::vector<const ScheduleRow*>& row_of = match.row_of;
    std::vector<OperationId> order(row_of.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](OperationId id) { return row_of[id] == nullptr; });
    std::ranges::sort(order, {}, [&](OperationId id) {
        return std::tuple(schedule.bookings[id].start, row_of[id]->order, row_of[id]);
    });
    std::vector<OperationId> last_on_machine(instance.machines.size(), none);
    for (int place = 0; place < std::ssize(order); ++place) {
        const OperationId id = order[place];
        Booking& booking = schedule.bookings[id];
        booking.order = place;
        booking.setup = instance.setup(booking.machine, std::exchange(last_on_machine[booking.machine], id), id);
    }
    Messages messages = broken_rules(instance, schedule);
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
    for (Booking& booking : verdict.first.bookings) {
        for (Time* time : {&booking.setup, &booking.start, &booking.end}) *time /= per_tick;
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
    const ChoiceTree tree = choice_tree(instance);
    const OperationLabels label(instance);
    Messages messages = broken_choices(instance, tree, skipped_in(schedule));
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Operation& operation = instance.operations[id];
        const Booking& booking = schedule.bookings[id];
        if (operation.on(booking.machine) == nullptr && (tree.is_fixed(id) || !booking.is_skipped())) {
            messages.push_back(fmt::format("operation {} has no machine that can do it", label(id)));
        }
        if (std::min(booking.start, booking.end) < 0 || std::max(booking.start, booking.end) > latest_time) {
            messages.push_back(fmt::format("operation {} runs from {} to {}, outside the times 0 to 2^62", label(id),
                                           instance.in_units(booking.start).text(),
                                           instance.in_units(booking.end).text()));
        }
    }
    return messages.empty() ? TimingCheck(instance, schedule).run(schedule.by_start()) : messages;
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
