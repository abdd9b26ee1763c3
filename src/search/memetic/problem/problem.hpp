#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "model/plans/plans.hpp"
#include "model/routes.hpp"
#include "model/score.hpp"
#include "model/timing.hpp"

namespace isleplan::memetic {

/// An operation on one of its machines, with all that the timing rule asks about the pair.
struct Mode {
    Time duration = 0;
    const Time* setups = nullptr;  ///< This operation's row of the machine's setup table.
    int column = 0;                ///< This operation's column of that table.
    MachineId machine = none;
    OperationId operation = none;
    int zone = 0;           ///< The lot travels in loads only between modes that have the same zone.
    Time first_load = 0;    ///< The work on the first load.
    Time all_but_last = 0;  ///< The work on all loads but the last.
};

/// The setup between two neighbours on a machine.
inline Time setup_between(const Mode& before, const Mode& next) { return before.setups[next.column]; }

/// Whether the makespan is sought and only the sequences on the machines are open, with no setups, transport or
/// overlap, and all times fit 32 bits.
[[nodiscard]] bool is_job_shop(const Instance& instance, Objective objective);

/// An instance laid out for the local searches. It never changes, so threads share one.
class Problem {
public:
    explicit Problem(const Instance& instance, Objective objective = Objective::makespan);
    Problem(const Problem&) = delete;
    Problem& operator=(const Problem&) = delete;

    [[nodiscard]] const Instance& instance() const { return *instance_; }
    [[nodiscard]] int operation_count() const { return static_cast<int>(part_.size()); }
    /// The number of operations in the plans of least work. Without choices, that is all of them.
    [[nodiscard]] int planned_count() const { return planned_count_; }
    [[nodiscard]] int part_count() const { return instance_->part_count(); }
    [[nodiscard]] int machine_count() const { return static_cast<int>(sites_.size()); }
    [[nodiscard]] PartId part(OperationId operation) const { return part_[operation]; }
    [[nodiscard]] Time release(OperationId operation) const { return instance_->parts[part_[operation]].release; }
    [[nodiscard]] Time available_from(MachineId machine) const { return sites_[machine].available_from; }

    /// The setup that `mode` needs if it is the first on its machine.
    [[nodiscard]] Time first_setup(const Mode& mode) const {
        const Time* const row = sites_[mode.machine].first_setups;
        return row == nullptr ? 0 : row[mode.column];
    }

    [[nodiscard]] bool minimises_sum() const { return !costs_.empty(); }
    /// These two may be asked only if a sum is minimised.
    [[nodiscard]] PartCost cost(PartId part) const { return costs_[part]; }
    [[nodiscard]] double mean_weight() const { return mean_weight_; }

    [[nodiscard]] bool has_choices() const { return instance_->has_choices(); }
    [[nodiscard]] const ChoiceTree& choices() const { return choices_; }
    /// The operations that any branch of `choice` names.
    [[nodiscard]] std::span<const OperationId> named_by(ChoiceId choice) const { return named_[choice]; }
    [[nodiscard]] std::span<const OperationId> successors(OperationId operation) const {
        return successors_[operation];
    }

    [[nodiscard]] std::span<const Mode> modes() const { return modes_; }
    [[nodiscard]] std::span<const Mode> modes(OperationId operation) const {
        return {modes_.data() + first_mode_[operation], modes_.data() + first_mode_[operation + 1]};
    }
    [[nodiscard]] std::span<const Mode* const> modes_on(MachineId machine) const { return on_machine_[machine]; }
    /// `machine` must be able to do `operation`.
    [[nodiscard]] const Mode& mode(OperationId operation, MachineId machine) const {
        return *std::ranges::lower_bound(modes(operation), machine, {}, &Mode::machine);
    }
    [[nodiscard]] Time least_duration(OperationId operation) const { return least_duration_[operation]; }

    /// The mean of the least durations, but at least 1. It is the unit of tuning values that are times.
    [[nodiscard]] double mean_duration() const { return mean_duration_; }

    [[nodiscard]] bool is_job_shop() const { return is_job_shop_; }
    /// Whether any operation has more than one machine.
    [[nodiscard]] bool is_flexible() const { return modes_.size() > part_.size(); }
    /// Whether the machines' loads matter more than any one path: operations have setups and several machines, and
    /// there are over two parts for each machine.
    [[nodiscard]] bool is_crowded() const { return has_setups_ && is_flexible() && part_count() > 2 * machine_count(); }
    [[nodiscard]] bool has_setups() const { return has_setups_; }
    [[nodiscard]] bool setups_are_attached() const { return attached_mask_ != 0; }
    /// The part of a setup that cannot begin before the first load has arrived.
    [[nodiscard]] Time attached(Time setup) const { return setup & attached_mask_; }

    /// Equals isleplan::lags, without its division and look-ups.
    [[nodiscard]] Lags lags(const Mode& from, const Mode& to) const {
        if (!has_lags_ || from.machine == to.machine) return {from.duration, from.duration};
        const Time travel = transport(from.machine, to.machine);
        if (from.zone != to.zone) return {from.duration + travel, from.duration + travel};
        const Time never_dry = std::max(from.all_but_last + to.first_load, from.duration) - to.all_but_last;
        return {from.first_load + travel, std::max(from.first_load, never_dry) + travel};
    }

    /// Whether the precedences, direct or not, put `earlier` before `later`. Both are of one part.
    [[nodiscard]] bool must_precede(OperationId earlier, OperationId later) const {
        const auto bit = static_cast<std::size_t>(ancestors_from_[later] + earlier);
        return ((ancestors_[bit / 64] >> (bit % 64)) & 1U) != 0;
    }
    /// Whether any part has more than one route.
    [[nodiscard]] bool has_free_routes() const { return has_free_routes_; }

private:
    /// A machine's place in the transport tables.
    struct Site {
        PlantId plant = 0;
        int column_within = 0;
        int column_between = 0;
        const Time* within = nullptr;
        const Time* between = nullptr;
        Time available_from = 0;
        const Time* first_setups = nullptr;  ///< The row of its initial family, if it has one.
    };

    [[nodiscard]] Time transport(MachineId from, MachineId to) const {
        const Site& source = sites_[from];
        const Site& target = sites_[to];
        return source.plant == target.plant ? source.within[target.column_within]
                                            : source.between[target.column_between];
    }
    void add_site(MachineId machine);
    void add_modes(OperationId operation);
    void add_ancestors(const Part& part);
    void add_costs(Objective objective);
    void measure_plans();

    const Instance* instance_;
    std::vector<Site> sites_;
    std::vector<PartId> part_;
    std::vector<Mode> modes_;
    std::vector<int> first_mode_{0};
    std::vector<std::vector<const Mode*>> on_machine_;
    std::vector<Time> least_duration_;
    std::vector<PartCost> costs_;
    ChoiceTree choices_;
    std::vector<std::vector<OperationId>> named_;
    SuccessorLists successors_;
    /// Each operation has a row of bits here, which marks the operations of its part that must precede it. The
    /// parts that are chains in their listed order share the first bits: a run of ones, and then one of zeros.
    std::vector<std::uint64_t> ancestors_;
    /// The bit for `earlier` in the row of `later` has the index `ancestors_from_[later] + earlier`.
    std::vector<std::int64_t> ancestors_from_;
    Time attached_mask_ = 0;  ///< All bits are set if setups are attached, which spares `attached` a branch.
    bool has_setups_ = false;
    bool has_lags_ = false;
    bool has_free_routes_ = false;
    bool is_job_shop_ = false;
    int planned_count_ = 0;
    double mean_duration_ = 1;
    double mean_weight_ = 1;
};

}  // namespace isleplan::memetic
