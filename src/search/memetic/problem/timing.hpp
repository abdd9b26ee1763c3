#pragma once

#include <vector>

#include "model/timing.hpp"
#include "search/memetic/problem/presolve.hpp"
#include "search/memetic/problem/quick_hours.hpp"

namespace isleplan::memetic {

/// An operation on one of its machines, with all that the timing rule asks about the pair.
struct Mode : LotWork {
    const Time* setups = nullptr;  ///< This operation's row of the machine's setup table.
    int column = 0;                ///< This operation's column of that table.
    MachineId machine = none;      ///< Counted among the machines that the presolve has left.
    OperationId operation = none;
    int zone = 0;  ///< The lot travels in loads only between modes that have the same zone.
    Time own_setup = 0;
    Time wait = 0;
};

/// The timing rule as the memetic search asks it: no other part of the search knows how times follow from each other.
/// `before` is the previous mode on the machine or in the route, or null for none. Times count from its start, or else
/// from 0.
///
/// With calendars or fixed starts the timing *varies*: what follows from a start depends on when that is. Starts then
/// count in the open time of their own machine, where work and setups are still plain sums. A *moment* is a time of the
/// instance, and the same on all machines. Workers and components are left to the network's `Rules`.
class Timing {
public:
    static constexpr Features supported{
        Feature::machines,     Feature::routes,        Feature::free_routes,  Feature::alternatives,
        Feature::plant_choice, Feature::choices,       Feature::setups,       Feature::initial_families,
        Feature::transport,    Feature::overlap,       Feature::releases,     Feature::busy_machines,
        Feature::due_dates,    Feature::decimal_times, Feature::weighted_sum, Feature::own_setups,
        Feature::waits,        Feature::calendars,     Feature::unbroken,     Feature::facts,
        Feature::fixed_starts, Feature::now,           Feature::workers,      Feature::needs};

    /// `remainder` is null unless the instance is one.
    Timing(const Instance& instance, const Remainder* remainder, const Reduction& reduction);
    Timing(const Timing&) = delete;
    Timing& operator=(const Timing&) = delete;

    /// `machine` is the number that the presolve has given to that of `alternative`.
    [[nodiscard]] Mode mode(OperationId operation, Alternative alternative, MachineId machine) const;

    [[nodiscard]] Time setup(const Mode* before, const Mode& next) const {
        return (before == nullptr ? sites_[next.machine].first_setups : before->setups)[next.column] + next.own_setup;
    }

    /// When the machine is free for the next setup.
    [[nodiscard]] Time free(const Mode* before, MachineId machine) const {
        return before == nullptr ? sites_[machine].available_from : before->duration;
    }

    /// When the loads reach `next`. Where the timing varies, this holds only for the first of a route.
    [[nodiscard]] Lags arrival(const Mode* before, const Mode& next) const {
        if (before == nullptr) return has_releases_ ? first_arrival(next) : Lags{};
        if (!has_lags_ || before->machine == next.machine) return lags_of_whole_lot(*before, before->wait);
        const Time travel = before->wait + transport(before->machine, next.machine);
        return before->zone == next.zone ? lags_in_loads(*before, next, travel) : lags_of_whole_lot(*before, travel);
    }

    [[nodiscard]] Time start(Time free, Time setup, Lags arrival) const {
        return earliest_start(free, setup, arrival, setup_mode_);
    }
    /// The earliest start on a machine that has long been free. From one open time to another it may be negative.
    [[nodiscard]] Time start(Time setup, Lags arrival) const {
        return std::max(arrival.first_load + (setups_are_attached() ? setup : 0), arrival.never_dry);
    }

    [[nodiscard]] bool varies() const { return varies_; }
    [[nodiscard]] Time open_time(MachineId machine, Time moment) const {
        return varies_ ? hours(machine).open_before(moment) : moment;
    }
    /// The moment at which something starts that has so much open time before it.
    [[nodiscard]] Time start_moment(MachineId machine, Time open_time) const {
        return varies_ ? hours(machine).moment_at(open_time) : open_time;
    }
    /// The first moment by which the machine has been open for so long.
    [[nodiscard]] Time end_moment(MachineId machine, Time open_time) const {
        return varies_ ? hours(machine).moment_at(open_time - 1) + 1 : open_time;
    }
    /// The moment at which the work of `mode` is done.
    [[nodiscard]] Time end_moment(const Mode& mode, Time start) const {
        return varies_ ? work_done(hours(mode.machine), start, mode.duration) : start + mode.duration;
    }
    /// For how long the mean machine is open until `moment`, from when the first work of a remainder could begin.
    [[nodiscard]] Time mean_open_time(Time moment) const;

    // The next five are only for a timing that varies.

    /// When the loads reach `next`, counted from 0.
    [[nodiscard]] Lags arrival(const Mode& before, Time start, const Mode& next) const {
        const QuickHours& from = hours(before.machine);
        const QuickHours& to = hours(next.machine);
        const bool is_near = before.machine == next.machine;
        const Time lag = before.wait + (is_near ? 0 : transport(before.machine, next.machine));
        if (lag == 0 && &from == &to) return arrival(&before, next).from(start);
        if (!is_near && before.zone == next.zone && before.duration > 0)
            return arrival_in_loads(from, start, before, to, next, lag);
        return Lags{}.from(to.open_before(work_done(from, start, before.duration) + lag));
    }
    /// The first start from `ready` on that meets no pause which it may not, and keeps to now and to a fixed start.
    [[nodiscard]] Time fit(const Mode& mode, Time setup, Time ready) const {
        return demands_[mode.operation].is_free_to_start ? ready : fit_demands(mode, setup, ready);
    }
    /// The last such start up to `latest`, but for now.
    [[nodiscard]] Time latest_fit(const Mode& mode, Time setup, Time latest) const {
        return demands_[mode.operation].is_free_to_start ? latest : latest_fit_demands(mode, setup, latest);
    }
    /// The latest start of `before` that lets `next` start by `latest` after its setup. Of a lot in loads it judges by
    /// the first and the last, and so may be too late.
    [[nodiscard]] Time latest_start(const Mode& before, const Mode& next, Time latest, Time setup) const;
    [[nodiscard]] bool misses_start(OperationId operation, Time start) const {
        return start > demands_[operation].fixed_start;
    }

    [[nodiscard]] bool has_fixed_start(OperationId operation) const {
        return varies_ && demands_[operation].fixed_start != forever;
    }
    [[nodiscard]] bool setups_are_unbroken() const { return instance_->unbroken_setups; }
    [[nodiscard]] bool setups_are_attached() const { return setup_mode_ == SetupMode::attached; }
    [[nodiscard]] PlantId plant(MachineId machine) const { return sites_[machine].plant; }
    /// The machines must differ.
    [[nodiscard]] Time transport(MachineId from, MachineId to) const {
        const Site& source = sites_[from];
        const Site& target = sites_[to];
        return source.plant == target.plant ? source.within[target.column_within]
                                            : source.between[target.column_between];
    }

    [[nodiscard]] const MachineHours& machine_hours() const { return machine_hours_; }
    /// One of those hours, with its share of the memory for tables.
    [[nodiscard]] QuickHours quick_hours(const Hours& hours, Time horizon) const;

private:
    /// A machine's place in the tables.
    struct Site {
        PlantId plant = 0;
        int column_within = 0;
        int column_between = 0;
        const Time* within = nullptr;
        const Time* between = nullptr;
        Time available_from = 0;
        const Time* first_setups = nullptr;  ///< The row of its initial family, or one of zeros.
        const QuickHours* hours = nullptr;
        Time now = 0;
        MachineId in_instance = none;
    };

    /// What an operation asks of its start where the timing varies.
    struct Demands {
        Time fixed_start = forever;
        bool is_unbroken = false;
        bool is_free_to_start = true;
    };

    void add_hours(const Reduction& reduction);
    void add_demands();
    [[nodiscard]] const QuickHours& hours(MachineId machine) const { return *sites_[machine].hours; }
    [[nodiscard]] Unbroken unbroken(const Mode& mode, Time setup) const {
        return {setups_are_unbroken() ? setup : 0, demands_[mode.operation].is_unbroken ? mode.duration : 0};
    }
    [[nodiscard]] Time fit_demands(const Mode& mode, Time setup, Time ready) const;
    [[nodiscard]] Time latest_fit_demands(const Mode& mode, Time setup, Time latest) const;

    [[nodiscard]] Lags first_arrival(const Mode& mode) const {
        if (remainder_ != nullptr && remainder_->has_facts()) {
            for (const auto& [machine, loads] : remainder_->arrivals(mode.operation)) {
                if (machine == sites_[mode.machine].in_instance) return loads;
            }
        }
        return Lags{}.from(open_time(mode.machine, instance_->part_of(mode.operation).release));
    }

    const Instance* instance_;
    const Remainder* remainder_;
    MachineHours machine_hours_;
    std::vector<QuickHours> quick_hours_;
    std::vector<Demands> demands_;  ///< By operation, where the timing varies.
    Time outset_ = 0;               ///< No work of a remainder begins earlier.
    std::vector<Time> no_setups_;
    std::vector<Site> sites_;
    SetupMode setup_mode_;  ///< It is `detached` if there are no setups.
    bool has_lags_;
    bool has_releases_;
    bool varies_;
};

}  // namespace isleplan::memetic
