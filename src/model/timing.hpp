#pragma once

#include <algorithm>

#include "isleplan/model/instance.hpp"
#include "model/calendars/hours.hpp"

namespace isleplan {

/// The least times from the start of an operation to the start of the next one in its route.
struct Lags {
    Time first_load = 0;  ///< The time until the first load arrives. An attached setup comes on top.
    Time never_dry = 0;   ///< The time that lets every load arrive before it is needed. It is at least `first_load`.

    /// The moments that they give for an operation that starts at `start`.
    [[nodiscard]] Lags from(Time start) const { return {start + first_load, start + never_dry}; }
    bool operator==(const Lags&) const = default;
};

[[nodiscard]] inline Lags later_of(Lags one, Lags other) {
    return {std::max(one.first_load, other.first_load), std::max(one.never_dry, other.never_dry)};
}

/// An operation's work on one machine, cut where its loads leave.
struct LotWork {
    Time duration = 0;
    Time first_load = 0;    ///< The work on the first load.
    Time all_but_last = 0;  ///< The work on all loads but the last.
};

[[nodiscard]] inline LotWork lot_work(const Part& part, Time unit_time) {
    return {part.lot * unit_time, std::min(part.unit_load, part.lot) * unit_time,
            (part.lot - 1) / part.unit_load * part.unit_load * unit_time};
}

// The timing rule is these three functions. Only the checker and the GA's vector kernel state it again.

[[nodiscard]] inline Lags lags_of_whole_lot(const LotWork& from, Time travel) {
    return {from.duration + travel, from.duration + travel};
}

/// The demand of a load is linear in the pieces ahead of it, so only the first and the last two can bind.
[[nodiscard]] inline Lags lags_in_loads(const LotWork& from, const LotWork& to, Time travel) {
    const Time of_last_two = std::max(from.all_but_last + to.first_load, from.duration) - to.all_but_last;
    return {from.first_load + travel, std::max(from.first_load, of_last_two) + travel};
}

/// The earliest start on a machine that is `free`, for loads whose `arrival` is counted from the same moment.
[[nodiscard]] inline Time earliest_start(Time free, Time setup, Lags arrival, SetupMode mode) {
    const Time attached = mode == SetupMode::attached ? setup : 0;
    return std::max({free + setup, arrival.first_load + attached, arrival.never_dry});
}

/// Whether the lot moves between two machines in more than one load.
[[nodiscard]] bool moves_in_loads(const Instance& instance, const Part& part, MachineId from, MachineId to);

/// The lags between route neighbours of `part`, done on `from` and then on `to`, with no wait and no calendar.
[[nodiscard]] Lags lags(const Instance& instance, const Part& part, Alternative from, Alternative to);

// Under calendars the rule stays as it is, in the open time of the machine in question. What follows says when the
// loads arrive in that time, and which starts avoid a pause. `Hours` or anything like it will do.

/// When a load arrives, as a moment and in open time.
struct LoadArrival {
    Time load = 0;  ///< Its number, from 0.
    Time moment = 0;
    Time open = 0;
};

/// Raises `start` so that no load between two full ones comes too late. Only those next to a pause can bind, so ranges
/// that have none, or that cannot matter, are not looked into.
void wait_for_loads_between(LoadArrival low, LoadArrival high, Time sent_work, Time used_work, const auto& arrival,
                            Time& start) {
    const Time loads = high.load - low.load;
    if (loads < 2 || high.open - (low.load + 1) * used_work <= start) return;
    if (high.moment - low.moment == loads * sent_work && high.open - low.open == loads * sent_work) return;
    const LoadArrival middle = arrival(low.load + loads / 2);
    start = std::max(start, middle.open - middle.load * used_work);
    wait_for_loads_between(low, middle, sent_work, used_work, arrival, start);
    wait_for_loads_between(middle, high, sent_work, used_work, arrival, start);
}

/// `start` is in the open time of `from`, the result in that of `to`. Each load is on its way for `lag`.
template <typename AnyHours>
[[nodiscard]] Lags arrival_in_loads(const AnyHours& from, Time start, const LotWork& sent, const AnyHours& to,
                                    const LotWork& used, Time lag) {
    const auto arrival = [&](Time load) {
        const Time moment = work_done(from, start, std::min((load + 1) * sent.first_load, sent.duration)) + lag;
        return LoadArrival{load, moment, to.open_before(moment)};
    };
    const LoadArrival first = arrival(0);
    const Time last_moment = work_done(from, start, sent.duration) + lag;
    const Time last_open = to.open_before(last_moment);
    const Time rest = sent.duration - sent.first_load;
    if (last_moment - first.moment == rest && last_open - first.open == rest) {
        return lags_in_loads(sent, used, 0).from(first.open - sent.first_load);
    }
    const LoadArrival last_full = arrival(sent.all_but_last / sent.first_load - 1);
    Time never_dry =
        std::max({first.open, last_full.open - last_full.load * used.first_load, last_open - used.all_but_last});
    wait_for_loads_between(first, last_full, sent.first_load, used.first_load, arrival, never_dry);
    return {first.open, never_dry};
}

/// How much of the `work` of its last operation is done when a component is handed over.
[[nodiscard]] Time work_to_hand_over(const Instance& instance, const Part& component, Time work);

/// What a component asks of the start of `work` in the open time `to`. It counts as a first load when it is `handed`
/// over there, and the work may not end before the `whole` of it is.
[[nodiscard]] Lags arrival_of_component(const auto& to, Time handed, Time whole, Time work) {
    const Time first = to.open_before(handed);
    if (handed == whole) return Lags{}.from(first);
    return {first, std::max(first, work == 0 ? to.open_before(whole) : to.open_before(whole - 1) + 1 - work)};
}

/// What must lie in one stretch with an operation's start.
struct Unbroken {
    Time setup = 0;
    Time work = 0;

    /// How far the last tick of it lies behind the start.
    [[nodiscard]] Time reach() const { return std::max<Time>(work - 1, 0); }
};

/// The first open time from `start` on at which nothing unbroken meets a pause.
[[nodiscard]] Time first_fit(const auto& hours, Time start, Unbroken unbroken) {
    while (unbroken.setup + unbroken.reach() > 0) {
        const Time begin = hours.stretch_begin(start + unbroken.reach());
        if (begin <= start - unbroken.setup) break;
        start = begin + unbroken.setup;
    }
    return start;
}

/// The start of an operation that is `fixed` and could begin when it is `ready`: a later one if that does not hold.
[[nodiscard]] Time fixed_fit(const auto& hours, Time ready, Unbroken unbroken, Time fixed) {
    const bool fits = hours.stretch_begin(fixed + unbroken.reach()) <= fixed - unbroken.setup;
    return std::max(ready, fits ? fixed : fixed + 1);
}

// With a worker, all of this counts the time in which both are open. Only an unattended machine has two kinds of hours,
// and what follows joins them. Starts count in the open time of the work.

/// The last moment at which a setup can begin that is done by the moment `start`.
[[nodiscard]] Time setup_begin(const auto& hours, Time start, Time setup) {
    return setup == 0 ? start : hours.moment_at(hours.open_before(start) - setup);
}

/// The machine and the worker are both free from the moment `free`.
template <typename AnyHours>
[[nodiscard]] Time earliest_start(WorkingHours<AnyHours> hours, Time free, Time setup, Lags arrival, SetupMode mode) {
    if (!hours.differ() || setup == 0) return earliest_start(hours.work.open_before(free), setup, arrival, mode);
    if (mode == SetupMode::attached) free = std::max(free, hours.work.moment_at(arrival.first_load));
    const Time set_up = work_done(hours.setup, hours.setup.open_before(free), setup);
    return std::max(hours.work.open_before(set_up), arrival.never_dry);
}

/// The first moment from `moment` on at which an unbroken setup can end.
[[nodiscard]] Time unbroken_setup_end(const auto& hours, Time moment, Time setup) {
    return hours.moment_at(first_fit(hours, hours.open_before(moment - setup), {.work = setup})) + setup;
}

template <typename AnyHours>
[[nodiscard]] Time first_fit(WorkingHours<AnyHours> hours, Time start, Unbroken unbroken) {
    if (!hours.differ() || unbroken.setup == 0) return first_fit(hours.work, start, unbroken);
    while (true) {
        start = first_fit(hours.work, start, unbroken);
        const Time moment = hours.work.moment_at(start);
        const Time set_up = unbroken_setup_end(hours.setup, moment, unbroken.setup);
        if (set_up == moment) return start;
        start = hours.work.open_before(set_up);
    }
}

template <typename AnyHours>
[[nodiscard]] Time fixed_fit(WorkingHours<AnyHours> hours, Time ready, Unbroken unbroken, Time fixed) {
    if (hours.differ() && unbroken.setup > 0) {
        const Time moment = hours.work.moment_at(fixed);
        const Time open = hours.setup.open_before(moment) - hours.setup.open_before(moment - unbroken.setup);
        if (open < unbroken.setup) ready = std::max(ready, fixed + 1);
    }
    return fixed_fit(hours.work, ready, unbroken, fixed);
}

/// The longest transport, the longest setup and the wait of each operation, summed. It saturates at 2^62.
[[nodiscard]] Time longest_changes(const Instance& instance);

/// A time that no earliest schedule passes, whatever its order and machines; it saturates at 2^62. Kernels choose their
/// lane width by it.
[[nodiscard]] Time horizon(const Instance& instance);

}  // namespace isleplan
