// The timing rule is stated anew here, in moments and load by load. Only `Hours` is shared with the searches.
#include "model/checker/timing_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "model/calendars/dates.hpp"
#include "model/checker/operation_labels.hpp"
#include "model/routes.hpp"
#include "model/staffing.hpp"

namespace isleplan {
namespace {

/// The first moment by which `work` of open time has passed since `moment`.
Time after_open_time(const Hours& hours, Time moment, Time work) {
    return work == 0 ? moment : hours.moment_at(hours.open_before(moment) + work - 1) + 1;
}

Time open_between(const Hours& hours, Time from, Time until) {
    return hours.open_before(until) - hours.open_before(from);
}

bool is_a_fact(const Instance& instance, OperationId id) {
    const Fixed* fixed = instance.fixed_of(id);
    return fixed != nullptr && instance.is_fact(*fixed);
}

/// For each operation that is done, itself. For a skipped one, the last to start of the done operations that it would
/// have followed, or `none`: what follows the skipped one must follow that. A fact passes its precedences on likewise.
std::vector<OperationId> stand_ins(const Instance& instance, const std::vector<OperationId>& by_start) {
    std::vector<OperationId> stand_in(instance.operations.size(), none);
    for (const OperationId id : by_start) stand_in[id] = id;
    if (!instance.has_choices() && instance.fixed.empty()) return stand_in;
    std::vector<int> place(instance.operations.size(), none);
    for (int next = 0; const OperationId id : by_start) place[id] = next++;
    for (const Part& part : instance.parts) {
        for (const OperationId id : any_route(instance, part)) {
            if (stand_in[id] == id && !is_a_fact(instance, id)) continue;
            for (const OperationId earlier : instance.operations[id].after)
                place[id] = std::max(place[id], place[earlier]);
            if (place[id] != none) stand_in[id] = by_start[place[id]];
        }
    }
    return stand_in;
}

/// Walks through a schedule by start.
class TimingCheck {
public:
    TimingCheck(const Instance& instance, const MachineHours& hours, const Schedule& schedule)
        : instance_(instance), hours_(hours), bookings_(schedule.bookings) {}

    std::vector<BrokenRule> run(const std::vector<OperationId>& by_start) && {
        std::vector<OperationId> last_on_machine(instance_.machines.size(), none);
        std::vector<OperationId> ends_last_on_machine(instance_.machines.size(), none);
        for (const OperationId id : by_start) last_to_start_[instance_.operations[id].part] = id;
        stand_in_ = stand_ins(instance_, by_start);
        for (const OperationId id : by_start) {
            OperationId& on_machine = ends_last_on_machine[bookings_[id].machine];
            OperationId& in_route = ends_last_in_route_[instance_.operations[id].part];
            const Time setup = check_setup(id, std::exchange(last_on_machine[bookings_[id].machine], id));
            check_fixed(id);
            check_end(id);
            if (!is_a_fact(instance_, id)) {
                check_precedences(id);
                check_machine(id, on_machine, setup);
                check_worker(id, setup);
                const Time attached = instance_.setup_mode == SetupMode::attached ? setup : 0;
                check_material(id, in_route, attached);
                for (const PartId part : instance_.operations[id].needs) check_component(id, part, attached);
                check_pauses(id, setup);
            }
            for (OperationId* last : {&on_machine, &in_route}) {
                if (*last == none || bookings_[id].end >= bookings_[*last].end) *last = id;
            }
            hold_worker(id);
            seen_[id] = true;
        }
        return std::move(messages_);
    }

private:
    [[nodiscard]] std::string name(OperationId id) const { return labels_(id); }
    [[nodiscard]] std::string moment(Time ticks) const { return moment_text(instance_, ticks); }
    [[nodiscard]] std::string time(Time ticks) const { return duration_text(instance_, ticks); }
    [[nodiscard]] std::string machine_of(OperationId id) const {
        return "machine " + in_quotes(instance_.machines[bookings_[id].machine].name);
    }
    [[nodiscard]] std::string with_worker(WorkerId worker) const {
        return worker == none ? "" : " with worker " + in_quotes(instance_.workers[worker].name);
    }
    /// Whose hours these are: the machine's, and perhaps the worker's too.
    [[nodiscard]] std::string owner(const Hours& own, OperationId id) const {
        return machine_of(id) + with_worker(&own == &hours_[bookings_[id].machine] ? none : bookings_[id].worker);
    }
    [[nodiscard]] const Hours& hours(OperationId id) const { return hours_.of_work(bookings_[id]); }
    [[nodiscard]] Time unit_time(OperationId id) const { return staffing_of(instance_, id, bookings_[id]).unit_time; }
    [[nodiscard]] Time work(OperationId id) const { return instance_.part_of(id).lot * unit_time(id); }
    [[nodiscard]] Time end_by_times(OperationId id) const {
        return after_open_time(hours(id), bookings_[id].start, work(id));
    }

    void report(OperationId id, const std::string& what, OperationId other = none) {
        messages_.push_back({id, fmt::format("operation {} {}", name(id), what), other});
    }

    void report_end(OperationId id, Time right_end, const std::string& what) {
        report(id, what);
        messages_.back().right_end = right_end;
    }

    void report_early(OperationId id, OperationId other, Time earliest, const std::string& why) {
        earliest = hours(id).moment_at(hours(id).open_before(earliest));
        report(
            id,
            fmt::format("starts at {}, but cannot before {}: {}", moment(bookings_[id].start), moment(earliest), why),
            other);
    }

    /// Reports the start unless there is time for `setup` between `from` and it. `why` is asked only then.
    void require_start(OperationId id, OperationId other, Time from, Time setup, const auto& why) {
        const Time start = bookings_[id].start;
        const Hours& own = hours_.of_setup(bookings_[id]);
        if (start >= from && open_between(own, from, start) >= setup) return;
        report_early(id, other, after_open_time(own, from, setup), why());
        messages_.back().needs_setup = start >= from;
    }

    /// Returns the setup.
    Time check_setup(OperationId id, OperationId previous) {
        const Booking& booking = bookings_[id];
        const Time setup = instance_.setup(booking.machine, previous, id);
        if (booking.setup != setup)
            report(id, fmt::format("has a setup of {}, not {}", time(booking.setup), time(setup)));
        if (const Time wait = instance_.operations[id].wait; booking.wait != wait)
            report(id, fmt::format("has a wait of {}, not {}", time(booking.wait), time(wait)));
        return setup;
    }

    void check_fixed(OperationId id) {
        const Fixed* fixed = instance_.fixed_of(id);
        const Booking& booking = bookings_[id];
        if (fixed == nullptr ||
            (fixed->machine == booking.machine && fixed->worker == booking.worker && fixed->start == booking.start))
            return;
        report(id, fmt::format("starts at {} on {}{}, but is fixed at {} on machine {}{}", moment(booking.start),
                               machine_of(id), with_worker(booking.worker), moment(fixed->start),
                               in_quotes(instance_.machines[fixed->machine].name), with_worker(fixed->worker)));
    }

    void check_end(OperationId id) {
        const Booking& booking = bookings_[id];
        if (const Fixed* fixed = instance_.fixed_of(id); fixed != nullptr && fixed->end) {
            if (booking.end == *fixed->end) return;
            return report_end(
                id, *fixed->end,
                fmt::format("ends at {}, but its end is fixed at {}", moment(booking.end), moment(*fixed->end)));
        }
        if (booking.end == end_by_times(id)) return;
        const std::string lot = fmt::format("a lot of {} at {} each", instance_.part_of(id).lot, time(unit_time(id)));
        if (hours(id).is_always_open()) {
            report_end(id, end_by_times(id),
                       fmt::format("lasts {}, not {} ({})", time(booking.end - booking.start), time(work(id)), lot));
        } else {
            report_end(id, end_by_times(id),
                       fmt::format("ends at {}, not {} ({}, while {} is open)", moment(booking.end),
                                   moment(end_by_times(id)), lot, owner(hours(id), id)));
        }
    }

    void check_precedences(OperationId id) {
        for (const OperationId named : instance_.operations[id].after) {
            const OperationId earlier = stand_in_[named];
            if (earlier == none || seen_[earlier]) continue;
            const std::string_view through = bookings_[named].is_skipped() ? " through the skipped " : " through ";
            report(id,
                   fmt::format("comes before {}, which it must follow{}", name(earlier),
                               earlier == named ? "" : std::string(through) + name(named)),
                   earlier);
        }
    }

    void check_machine(OperationId id, OperationId previous, Time setup) {
        const Time available = instance_.machines[bookings_[id].machine].available_from;
        const Time now = instance_.fixed_of(id) == nullptr ? instance_.now : 0;
        const Time free = std::max({available, now, previous == none ? 0 : bookings_[previous].end});
        const bool is_busy = previous != none && bookings_[previous].end == free;
        require_start(id, is_busy ? previous : none, free, setup, [&] {
            if (free == 0 && !is_busy && setup > 0)
                return fmt::format("{} first needs a setup of {}", owner(hours_.of_setup(bookings_[id]), id),
                                   time(setup));
            std::string why = machine_of(id);
            if (is_busy) {
                why += fmt::format(" does {} until {}", name(previous), moment(free));
            } else {
                why += available == free ? " is not yet available" : " can begin only now, at " + moment(now);
            }
            return setup > 0 ? fmt::format("{}, then needs a setup of {}", why, time(setup)) : why;
        });
    }

    void check_worker(OperationId id, Time setup) {
        const WorkerId worker = bookings_[id].worker;
        if (worker == none || holds_worker_[worker] == none) return;
        const Time free = worker_leaves(instance_, bookings_[holds_worker_[worker]]);
        require_start(id, holds_worker_[worker], free, setup, [&] {
            return fmt::format("worker {} is busy with {} until {}{}", in_quotes(instance_.workers[worker].name),
                               name(holds_worker_[worker]), moment(free),
                               setup > 0 ? ", then does a setup of " + time(setup) : "");
        });
    }

    void hold_worker(OperationId id) {
        if (bookings_[id].worker == none) return;
        OperationId& last = holds_worker_[bookings_[id].worker];
        if (last == none || worker_leaves(instance_, bookings_[id]) >= worker_leaves(instance_, bookings_[last]))
            last = id;
    }

    /// When the share of its work is done with which `last` hands its part over. The work counts in whole units.
    [[nodiscard]] Time handed_over(OperationId last) const {
        const std::int64_t share = instance_.part_of(last).hand_over;
        if (share == whole_share || bookings_[last].end != end_by_times(last)) return bookings_[last].end;
        const Time unit = ticks_per_unit(instance_.decimals);
        const __int128_t exact = __int128_t{share} * work(last);
        auto done = static_cast<Time>(exact / whole_share / unit * unit);
        if (__int128_t{done} * whole_share < exact) done += unit;
        return after_open_time(hours(last), bookings_[last].start, std::min(done, work(last)));
    }

    /// `setup` is what has to be done after the component has come.
    void check_component(OperationId id, PartId part, Time setup) {
        if (last_to_start_[part] == none) return;
        const auto title = [&] { return "its component " + in_quotes(instance_.parts[part].name); };
        if (!seen_[last_to_start_[part]])
            return report(id, fmt::format("comes before {}, which makes {}", name(last_to_start_[part]), title()),
                          last_to_start_[part]);
        const OperationId last = ends_last_in_route_[part];
        const Time lag =
            instance_.operations[last].wait + instance_.transport(bookings_[last].machine, bookings_[id].machine);
        const Time arrival = handed_over(last) + lag;
        require_start(id, last, arrival, setup, [&] {
            return fmt::format("{} arrives at {}{}", title(), moment(arrival),
                               setup > 0 ? ", and an attached setup of " + time(setup) + " follows" : "");
        });
        const Time whole = bookings_[last].end + lag;
        if (bookings_[id].start < arrival || bookings_[id].end >= whole) return;
        report(id,
               fmt::format("ends at {}, but the rest of {} arrives only at {}", moment(bookings_[id].end), title(),
                           moment(whole)),
               last);
    }

    /// `setup` is what has to be done after the first load has come.
    void check_material(OperationId id, OperationId previous, Time setup) {
        const Part& part = instance_.part_of(id);
        const auto first_arrives = [&](Time arrival, std::string_view what) {
            require_start(id, previous, arrival, setup, [&] {
                const std::string why =
                    previous == none ? fmt::format("part {} is released at {}", in_quotes(part.name), moment(arrival))
                                     : fmt::format("{} arrives from {} at {}", what, name(previous), moment(arrival));
                return setup > 0 ? fmt::format("{}, and an attached setup of {} follows", why, time(setup)) : why;
            });
        };
        if (previous == none) {
            // A release at 0 asks no more than the machine does.
            if (part.release > 0) first_arrives(part.release, {});
            return;
        }

        const Booking& before = bookings_[previous];
        const MachineId to = bookings_[id].machine;
        const Time lag = instance_.operations[previous].wait + instance_.transport(before.machine, to);
        if (before.machine == to || instance_.machines[before.machine].plant != instance_.machines[to].plant ||
            (is_a_fact(instance_, previous) && before.end != end_by_times(previous))) {
            return first_arrives(before.end + lag, "the lot");
        }
        const auto arrival = [&](std::int64_t load) {
            const Time done = std::min(load * part.unit_load, part.lot) * unit_time(previous);
            return after_open_time(hours(previous), before.start, done) + lag;
        };
        first_arrives(arrival(1), "the first load");
        if (bookings_[id].start >= arrival(1)) check_never_dry(id, previous, arrival);
    }

    /// Full loads that neither machine pauses between arrive and are used at constant rates, so only the two ends of
    /// such a run are examined. Nor can a load that comes while the machine is closed be later than the one before it.
    template <typename Arrival>
    void check_never_dry(OperationId id, OperationId previous, const Arrival& arrival) {
        const Part& part = instance_.part_of(id);
        const std::int64_t loads = (part.lot + part.unit_load - 1) / part.unit_load;
        const auto is_steady = [&](std::int64_t from, std::int64_t to) {
            const Time apart = (to - from) * part.unit_load * unit_time(previous);
            const Time open = open_between(hours(id), arrival(from), arrival(to));
            return open == 0 || (open == apart && arrival(to) - arrival(from) == apart);
        };
        Time longest_wait = 0;
        std::int64_t latest_load = 0;
        for (std::int64_t load = 2, leap = 1; load <= loads; load += leap) {
            const Time wait = open_between(hours(id), bookings_[id].start, arrival(load)) -
                              (load - 1) * part.unit_load * unit_time(id);
            if (wait > longest_wait) std::tie(longest_wait, latest_load) = std::pair(wait, load);
            for (leap = 1; load + 2 * leap < loads && is_steady(load, load + 2 * leap);) leap *= 2;
        }
        if (longest_wait == 0) return;
        report_early(id, previous, after_open_time(hours(id), bookings_[id].start, longest_wait),
                     fmt::format("it would run dry, as load {} arrives from {} at {}", latest_load, name(previous),
                                 moment(arrival(latest_load))));
    }

    void check_pauses(OperationId id, Time setup) {
        const Time start = bookings_[id].start;
        const Hours& of_setup = hours_.of_setup(bookings_[id]);
        const auto is_open = [&](Time from, Time until) {
            return open_between(hours(id), from, until) == until - from;
        };
        if (!is_open(start, start + 1)) {
            report(id, fmt::format("starts at {}, when {} is closed; it opens at {}", moment(start),
                                   owner(hours(id), id), moment(hours(id).moment_at(hours(id).open_before(start)))));
        } else if (instance_.operations[id].unbroken && !is_open(start, start + work(id))) {
            report(id, fmt::format("is unbroken, but {} closes within {} of its start at {}", owner(hours(id), id),
                                   time(work(id)), moment(start)));
        } else if (instance_.unbroken_setups && open_between(of_setup, start - setup, start) < setup) {
            report(id, fmt::format("has an unbroken setup of {}, but {} is not open for so long before {}", time(setup),
                                   owner(of_setup, id), moment(start)));
        }
    }

    const Instance& instance_;
    const MachineHours& hours_;
    const std::vector<Booking>& bookings_;
    OperationLabels labels_{instance_};
    std::vector<BrokenRule> messages_;
    std::vector<OperationId> stand_in_;
    std::vector<OperationId> last_to_start_ = std::vector<OperationId>(instance_.parts.size(), none);  ///< By part.
    std::vector<OperationId> ends_last_in_route_ = last_to_start_;
    std::vector<OperationId> holds_worker_ = std::vector<OperationId>(instance_.workers.size(), none);
    std::vector<bool> seen_ = std::vector<bool>(bookings_.size(), false);
};

}  // namespace

Time own_end(const Instance& instance, const MachineHours& hours, OperationId operation, const Booking& booking) {
    const Time work = instance.part_of(operation).lot * staffing_of(instance, operation, booking).unit_time;
    return after_open_time(hours.of_work(booking), booking.start, work);
}

std::vector<BrokenRule> broken_timing(const Instance& instance, const MachineHours& hours, const Schedule& schedule) {
    return TimingCheck(instance, hours, schedule).run(schedule.by_start());
}

}  // namespace isleplan
