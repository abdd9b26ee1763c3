#pragma once

#include <optional>
#include <span>
#include <vector>

#include "search/memetic/graph/longest_paths.hpp"
#include "search/memetic/problem/problem.hpp"

namespace isleplan::memetic::network {

/// A mode with a pool of workers, or with nobody.
struct StaffedMode : Mode {
    const QuickHours* hours = nullptr;  ///< Those of its work. Its *open time* counts in these.
    const QuickHours* setup_hours = nullptr;
    Time handed_work = 0;  ///< What is done when it hands a component over, if it is the last of its route.
    Time available = 0;    ///< The moment from which its setup may begin.
    WorkerId pool = none;  ///< The first of the pool.
    bool is_attended = true;
    bool is_free_to_start = true;  ///< Whether it is not fixed, and nothing of it is unbroken.
};

/// The times of an operation. The last three are moments, and the others count in its open time.
struct Times {
    Lags arrival;  ///< Of its own loads and its components.
    Time open_start = 0;
    Time start = 0;
    Time end = 0;
    Time worker_leaves = 0;
};

/// The modes and the timing rule of a problem with workers or components. It never changes, so threads share one.
class Rules {
public:
    /// `problem` must be of a remainder, and outlive the rules.
    explicit Rules(const Problem& problem);
    Rules(const Rules&) = delete;
    Rules& operator=(const Rules&) = delete;

    [[nodiscard]] const Problem& problem() const { return problem_; }
    /// They are sorted by duration.
    [[nodiscard]] std::span<const StaffedMode> modes(OperationId operation) const {
        return {modes_.data() + first_mode_[operation], modes_.data() + first_mode_[operation + 1]};
    }
    /// `machine` and `worker` must be able to do `operation`.
    [[nodiscard]] const StaffedMode& mode(OperationId operation, MachineId machine, WorkerId worker) const;
    /// A mode on no machine that is never closed, as quick as any other, and next door to all.
    [[nodiscard]] const StaffedMode& unassigned(OperationId operation) const { return unassigned_[operation]; }
    /// A mode in the numbers of the remainder's source.
    [[nodiscard]] Staffing staffing(const StaffedMode& mode) const;

    [[nodiscard]] std::span<const WorkerId> pool(WorkerId worker) const {
        return remainder_.outset().pools().of(worker);
    }
    [[nodiscard]] bool has_pools() const { return has_pools_; }
    [[nodiscard]] Time available(WorkerId worker) const { return worker_available_[worker + 1]; }
    [[nodiscard]] std::span<const PartId> components(OperationId operation) const { return components_[operation]; }
    /// The operations that need `part`.
    [[nodiscard]] std::span<const OperationId> users(PartId part) const { return users_[part]; }
    /// The parts that may be needed by nothing, and so may be the last to finish.
    [[nodiscard]] std::span<const PartId> products() const { return products_; }
    /// About how many operations can be done at once.
    [[nodiscard]] int capacity() const { return capacity_; }

    /// What each change to the old plan costs. Only if that is anything may the next two be asked.
    [[nodiscard]] Time change_cost() const { return change_cost_; }
    [[nodiscard]] const OldPlace& old_place(OperationId operation) const { return old_places_[operation]; }
    /// Its rank in the old plan if that had it on this machine or with this worker, and else `none`.
    [[nodiscard]] int old_rank_in(Axis axis, int line, OperationId operation) const {
        const OldPlace& old = old_places_[operation];
        return (axis == on_machine ? old.machine : old.worker) == line ? old.rank : none;
    }

    [[nodiscard]] bool is_fixed(OperationId operation) const { return fixed_start_[operation] != forever; }
    [[nodiscard]] bool misses_start(OperationId operation, Time start) const { return start > fixed_start_[operation]; }
    [[nodiscard]] bool has_calendars() const { return has_calendars_; }

    [[nodiscard]] Time open_time(const StaffedMode& mode, Time moment) const {
        return has_calendars_ ? mode.hours->open_before(moment) : moment;
    }
    [[nodiscard]] Time moment(const StaffedMode& mode, Time open_time) const {
        return has_calendars_ ? mode.hours->moment_at(open_time) : open_time;
    }
    /// The moment by which so much `work` is done.
    [[nodiscard]] Time done(const StaffedMode& mode, Time open_start, Time work) const {
        return has_calendars_ ? work_done(*mode.hours, open_start, work) : open_start + work;
    }
    /// The last moment at which the setup can begin, for a start at the moment `start`.
    [[nodiscard]] Time begin(const StaffedMode& mode, Time start, Time setup) const {
        return has_calendars_ ? setup_begin(*mode.setup_hours, start, setup) : start - setup;
    }

    /// When the loads reach the first operation of a route.
    [[nodiscard]] Lags first_arrival(const StaffedMode& mode) const {
        if (!after_facts_.empty() && mode.machine != none) return after_facts_[&mode - modes_.data()].own;
        return Lags{}.from(open_time(mode, problem_.instance().part_of(mode.operation).release));
    }
    /// When the components do that the facts have finished.
    [[nodiscard]] Lags arrival_of_finished(const StaffedMode& mode) const {
        return after_facts_.empty() || mode.machine == none ? Lags{} : after_facts_[&mode - modes_.data()].finished;
    }
    /// When the loads come from the operation `before` in the route.
    [[nodiscard]] Lags arrival(const StaffedMode& before, const Times& times, const StaffedMode& next) const {
        const Time lag = this->lag(before, next);
        if (!in_loads(before, next)) return Lags{}.from(open_time(next, times.end + lag));
        if (!has_calendars_) return lags_in_loads(before, next, lag).from(times.start);
        return arrival_in_loads(*before.hours, times.open_start, before, *next.hours, next, lag);
    }
    /// When a component comes from its `last` operation.
    [[nodiscard]] Lags supply(const StaffedMode& last, const Times& times, const StaffedMode& user) const {
        const Time lag = this->lag(last, user);
        if (last.handed_work == last.duration) return Lags{}.from(open_time(user, times.end + lag));
        return arrival_of_component(*user.hours, done(last, times.open_start, last.handed_work) + lag, times.end + lag,
                                    user.duration);
    }
    /// The earliest start in open time, if the machine and the worker are free from the moment `free`.
    [[nodiscard]] Time start(const StaffedMode& mode, Time free, Time setup, Lags arrival) const {
        if (!mode.is_free_to_start) return start_with_demands(mode, free, setup, arrival);
        if (!has_calendars_) return earliest_start(free, setup, arrival, setup_mode_);
        return earliest_start(hours_of(mode), free, setup, arrival, setup_mode_);
    }
    [[nodiscard]] Times times(const StaffedMode& mode, Lags arrival, Time open_start) const {
        const Time start = moment(mode, open_start);
        const Time end = done(mode, open_start, mode.duration);
        return {arrival, open_start, start, end, mode.is_attended ? end : start};
    }

    // The next three work backwards in open time. They are estimates next to a pause.

    /// What an operation that is to start at some time asks of those before it, as moments.
    struct Deadline {
        Time open_start = forever;
        Time start = forever;
        Time begin = forever;  ///< Of its setup.

        bool operator==(const Deadline&) const = default;
    };
    [[nodiscard]] Time latest_before(const StaffedMode& before, const StaffedMode& next, const Deadline& due) const {
        const Time lag = this->lag(before, next);
        const Time for_first = open_time(before, first_needed(due) - lag);
        if (!in_loads(before, next)) return for_first - before.duration;
        const Time last_needed = moment(next, due.open_start + next.all_but_last);
        return std::min(for_first - before.first_load, open_time(before, last_needed - lag) - before.duration);
    }
    [[nodiscard]] Time latest_supply(const StaffedMode& last, const StaffedMode& user, const Deadline& due) const {
        const Time lag = this->lag(last, user);
        const Time for_share = open_time(last, first_needed(due) - lag) - last.handed_work;
        if (last.handed_work == last.duration) return for_share;
        return std::min(for_share, open_time(last, done(user, due.open_start, user.duration) - lag) - last.duration);
    }
    /// The last start up to `latest` that keeps to a fixed start, and at which nothing unbroken meets a pause.
    [[nodiscard]] Deadline deadline(const StaffedMode& mode, Time setup, Time latest) const {
        if (!mode.is_free_to_start) latest = latest_with_demands(mode, setup, latest);
        const Time start = moment(mode, latest);
        return {latest, start, begin(mode, start, setup)};
    }

    [[nodiscard]] bool setups_are_attached() const { return setup_mode_ == SetupMode::attached; }

private:
    struct AfterFacts {
        Lags own;
        Lags finished;
    };

    [[nodiscard]] static WorkingHours<QuickHours> hours_of(const StaffedMode& mode) {
        return {*mode.setup_hours, *mode.hours};
    }
    [[nodiscard]] static bool is_next_door(const Mode& from, const Mode& to) {
        return from.machine == none || to.machine == none;
    }
    [[nodiscard]] Time lag(const Mode& from, const Mode& to) const {
        const bool travels = has_transport_ && from.machine != to.machine && !is_next_door(from, to);
        return from.wait + (travels ? problem_.timing().transport(from.machine, to.machine) : 0);
    }
    [[nodiscard]] static bool in_loads(const Mode& from, const Mode& to) {
        return from.first_load < from.duration &&
               (is_next_door(from, to) || (from.machine != to.machine && from.zone == to.zone));
    }
    [[nodiscard]] Time first_needed(const Deadline& due) const { return setups_are_attached() ? due.begin : due.start; }

    void add_modes(OperationId operation);
    void add_unassigned(OperationId operation);
    void add_components();
    void add_old_places();
    void measure_capacity();
    [[nodiscard]] const QuickHours* quick_hours(int number);
    [[nodiscard]] Unbroken unbroken(const StaffedMode& mode, Time setup) const;
    [[nodiscard]] Time start_with_demands(const StaffedMode& mode, Time free, Time setup, Lags arrival) const;
    [[nodiscard]] Time latest_with_demands(const StaffedMode& mode, Time setup, Time latest) const;

    const Problem& problem_;
    const Remainder& remainder_;
    const MachineHours& hours_;
    Hours always_open_;
    QuickHours never_closed_{always_open_, {}, 0};
    std::vector<std::optional<QuickHours>> quick_hours_;
    std::vector<StaffedMode> modes_;
    std::vector<int> first_mode_{0};
    std::vector<StaffedMode> unassigned_;
    std::vector<AfterFacts> after_facts_;  ///< By mode, if there are facts.
    std::vector<Time> fixed_start_;
    std::vector<std::uint8_t> is_unbroken_;
    std::vector<Time> worker_available_{0};
    std::vector<std::span<const PartId>> components_;
    std::vector<std::vector<OperationId>> users_;
    std::vector<PartId> products_;
    Time change_cost_;
    std::vector<OldPlace> old_places_;
    int capacity_ = 1;
    SetupMode setup_mode_;
    bool has_calendars_;
    bool has_transport_;
    bool has_pools_ = false;
};

}  // namespace isleplan::memetic::network
