#pragma once

#include <vector>

#include "model/timing.hpp"
#include "search/memetic/problem/presolve.hpp"

namespace isleplan::memetic {

/// An operation on one of its machines, with all that the timing rule asks about the pair.
struct Mode : LotWork {
    const Time* setups = nullptr;  ///< This operation's row of the machine's setup table.
    int column = 0;                ///< This operation's column of that table.
    MachineId machine = none;      ///< Counted among the machines that the presolve has left.
    OperationId operation = none;
    int zone = 0;  ///< The lot travels in loads only between modes that have the same zone.
};

/// The timing rule as the memetic search asks it: no other part of the search knows how times follow from each other.
/// `before` is the previous mode on the machine or in the route, or null for none. Times count from its start, or else
/// from 0.
class Timing {
public:
    static constexpr Features supported{Feature::machines,     Feature::routes,           Feature::free_routes,
                                        Feature::alternatives, Feature::plant_choice,     Feature::choices,
                                        Feature::setups,       Feature::initial_families, Feature::transport,
                                        Feature::overlap,      Feature::releases,         Feature::busy_machines,
                                        Feature::due_dates,    Feature::decimal_times,    Feature::weighted_sum};

    Timing(const Instance& instance, const Reduction& reduction);

    /// `machine` is the number that the presolve has given to that of `alternative`.
    [[nodiscard]] Mode mode(OperationId operation, Alternative alternative, MachineId machine) const;

    [[nodiscard]] Time setup(const Mode* before, const Mode& next) const {
        return (before == nullptr ? sites_[next.machine].first_setups : before->setups)[next.column];
    }

    /// When the machine is free for the next setup.
    [[nodiscard]] Time free(const Mode* before, MachineId machine) const {
        return before == nullptr ? sites_[machine].available_from : before->duration;
    }

    /// When the loads reach `next`.
    [[nodiscard]] Lags arrival(const Mode* before, const Mode& next) const {
        if (before == nullptr) return Lags{}.from(release(next.operation));
        if (!has_lags_ || before->machine == next.machine) return lags_of_whole_lot(*before, 0);
        const Time travel = transport(before->machine, next.machine);
        return before->zone == next.zone ? lags_in_loads(*before, next, travel) : lags_of_whole_lot(*before, travel);
    }

    [[nodiscard]] Time start(Time free, Time setup, Lags arrival) const {
        return earliest_start(free, setup, arrival, setup_mode_);
    }
    /// The earliest start on a machine that has long been free.
    [[nodiscard]] Time start(Time setup, Lags arrival) const { return start(-setup, setup, arrival); }

    [[nodiscard]] bool setups_are_attached() const { return setup_mode_ == SetupMode::attached; }
    [[nodiscard]] PlantId plant(MachineId machine) const { return sites_[machine].plant; }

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
    };

    [[nodiscard]] Time release(OperationId operation) const {
        return has_releases_ ? instance_->part_of(operation).release : 0;
    }
    [[nodiscard]] Time transport(MachineId from, MachineId to) const {
        const Site& source = sites_[from];
        const Site& target = sites_[to];
        return source.plant == target.plant ? source.within[target.column_within]
                                            : source.between[target.column_between];
    }

    const Instance* instance_;
    std::vector<Time> no_setups_;
    std::vector<Site> sites_;
    SetupMode setup_mode_;  ///< It is `detached` if there are no setups.
    bool has_lags_;
    bool has_releases_;
};

}  // namespace isleplan::memetic
