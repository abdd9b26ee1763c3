#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "model/random.hpp"
#include "search/memetic/effort.hpp"
#include "search/memetic/graph/insertion.hpp"
#include "search/memetic/network/network.hpp"

namespace isleplan::memetic::network {

/// What putting an operation into a gap of each of its lines would do.
struct Insertion {
    const StaffedMode* mode = nullptr;
    WorkerId worker = none;
    std::array<Gap, 3> gaps{};  ///< By axis.
    Time open_start = 0;
    Time next_setup = 0;  ///< That of the operation after it on the machine.
    Time added_work = 0;

    [[nodiscard]] Place place() const {
        return {mode, worker, {gaps[on_machine].before, gaps[in_route].before, gaps[with_worker].before}};
    }
};

/// Whether an insertion surely makes no cycle.
[[nodiscard]] inline bool is_safe_from_cycles(const Network& network, const Insertion& insertion) {
    const OperationId operation = insertion.mode->operation;
    bool may_close = false;
    const auto look_from = [&](OperationId after, Axis own) {
        for (const Axis axis : {on_machine, in_route, with_worker})
            may_close = may_close || (axis != own && network.may_reach(after, insertion.gaps[axis].before));
        for (const PartId part : network.rules().components(operation))
            may_close = may_close || network.may_reach(after, network.last(in_route, part));
    };
    for (const Axis axis : {on_machine, with_worker}) look_from(insertion.gaps[axis].after, axis);
    network.for_each_receiver(network.problem().part(operation), insertion.gaps[in_route].after,
                              [&](OperationId receiver) { look_from(receiver, in_route); });
    return !may_close;
}

/// The insertions of a mode into one gap of its route, cycles or not.
class Insertions {
public:
    Insertions(const Network& network, const StaffedMode& mode, Gap route)
        : network_(network),
          rules_(network.rules()),
          mode_(mode),
          route_(route),
          arrival_(network.arrival(mode, route.before)),
          own_work_(mode.duration + network.detour_work(route.before, mode, route.after)) {}

    /// The open time from which its material would let it start.
    [[nodiscard]] Time ready() const { return arrival_.never_dry; }

    /// Visits insertions with `worker` from the moment `from` on, for as long as `visit` returns true. It takes the
    /// gaps of the machine and of the worker together, and always passes the operation that is first by `turn`.
    void for_each(WorkerId worker, Time from, const auto& turn, const auto& visit) const {
        Insertion insertion{&mode_, worker, {gap_at(on_machine, mode_.machine, from), route_, {}}};
        Gap& machine = insertion.gaps[on_machine];
        Gap& person = insertion.gaps[with_worker];
        if (worker != none) person = gap_at(with_worker, worker, from);
        const Time available = std::max(mode_.available, rules_.available(worker));
        while (true) {
            const Time machine_free = std::max(available, network_.times(machine.before).end);
            while (person.after != none && person.after != machine.after &&
                   network_.times(person.after).worker_leaves < machine_free)
                person = {person.after, network_.next(with_worker, person.after)};
            score(insertion, std::max(machine_free, network_.times(person.before).worker_leaves));
            if (!visit(insertion) || (machine.after == none && person.after == none)) return;
            const bool machine_is_first =
                person.after == none || (machine.after != none && turn(machine.after) <= turn(person.after));
            const OperationId passed = machine_is_first ? machine.after : person.after;
            if (passed == machine.after) machine = {passed, network_.next(on_machine, passed)};
            if (passed == person.after) person = {passed, network_.next(with_worker, passed)};
        }
    }

private:
    [[nodiscard]] Gap gap_at(Axis axis, int line, Time moment) const {
        const OperationId after = network_.first_until(axis, line, moment);
        return {after == none ? network_.last(axis, line) : network_.previous(axis, after), after};
    }

    void score(Insertion& insertion, Time free) const {
        const auto [before, after] = insertion.gaps[on_machine];
        const Time setup = network_.setup_after(before, mode_);
        insertion.open_start = rules_.start(mode_, free, setup, arrival_);
        insertion.next_setup = after == none ? 0 : network_.timing().setup(&mode_, network_.mode(after));
        insertion.added_work = own_work_ + setup + insertion.next_setup - network_.setup(after);
    }

    const Network& network_;
    const Rules& rules_;
    const StaffedMode& mode_;
    Gap route_;
    Lags arrival_;
    Time own_work_;
};

}  // namespace isleplan::memetic::network
