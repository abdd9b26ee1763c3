#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/fixed/change_cost.hpp"
#include "model/fixed/fixed_plans.hpp"
#include "model/timetable.hpp"

namespace isleplan {

/// What is still to be decided of an instance, as a simpler instance with the same machines.
///
/// - Facts are gone, and so is what the fixed operations rule out. Facts leave busy machines, initial families,
///   arrivals, and a part of the score. A part that has facts and may skip all the rest has no choice left.
/// - An operation with a fixed start has no other machine. `now` is 0 unless there is such an operation.
/// - A component that is finished is gone from the `needs`. Parts that only continue each other's route are one part.
/// - If only one calendar sets the shop apart from a plain one, times count its open time, and it is gone too.
class Remainder {
public:
    /// When the loads of a part's last fact reach an operation on a machine, in that machine's open time.
    struct Arrival {
        MachineId machine = none;
        Lags loads;
    };

    /// Whether an instance differs from its remainder.
    [[nodiscard]] static bool is_needed(const Instance& source);

    /// `source` must outlive it.
    Remainder(const Instance& source, Objective objective, ChangeCost change_cost = {});

    /// It may have no part.
    [[nodiscard]] const Instance& instance() const { return instance_; }
    [[nodiscard]] Objective objective() const { return objective_; }
    /// Its places are by the source's operations. The cost is part of every score's value.
    [[nodiscard]] const ChangeCost& change_cost() const { return change_cost_; }
    /// No earliest schedule ends later.
    [[nodiscard]] Time horizon() const { return horizon_; }
    [[nodiscard]] bool has_facts() const { return !facts_.empty(); }
    /// Whether it lacks operations that some schedule of the source has.
    [[nodiscard]] bool skips_options() const { return skips_options_; }
    /// When the facts are finished. No makespan is less.
    [[nodiscard]] Time least_makespan() const { return least_makespan_; }
    /// They take the place of the release. There are none if the part has no fact.
    [[nodiscard]] std::span<const Arrival> arrivals(OperationId operation) const { return arrivals_[operation]; }

    /// Whether an operation that is left needs a component that is finished.
    [[nodiscard]] bool has_finished_components() const { return has_finished_components_; }
    /// When its own loads would reach an operation that is the first of its route, in the open time of its work.
    [[nodiscard]] Lags own_arrival(OperationId operation, Staffing staffing) const {
        return outset_.arrival(in_source_[operation], staffing);
    }
    /// The same for its components that are finished.
    [[nodiscard]] Lags arrival_of_finished(OperationId operation, Staffing staffing) const;
    /// When the facts let a worker go.
    [[nodiscard]] Time worker_free(WorkerId worker) const {
        return counted_in_.open_before(outset_.worker_free(worker));
    }

    /// The source's timetable, with only the facts.
    [[nodiscard]] const Timetable& outset() const { return outset_; }
    [[nodiscard]] const Instance& source() const { return *source_; }
    [[nodiscard]] std::span<const OperationId> facts() const { return facts_; }
    [[nodiscard]] OperationId in_source(OperationId operation) const { return in_source_[operation]; }
    /// It is `none` for an operation that is gone.
    [[nodiscard]] OperationId from_source(OperationId operation) const { return from_source_[operation]; }
    [[nodiscard]] Score in_source(Score score) const;
    [[nodiscard]] Score from_source(Score score) const;

    /// The source's `earliest_schedule`, for an order, machines and workers of the remainder.
    [[nodiscard]] Schedule source_schedule(std::span<const OperationId> order, std::span<const MachineId> machine,
                                           std::span<const WorkerId> worker = {}) const;
    /// Only the machines and the workers of the result count, and the order of its starts.
    [[nodiscard]] Schedule from_source(const Schedule& schedule) const;
    /// The score of a schedule of the source.
    [[nodiscard]] Score score_of(const Schedule& schedule) const {
        return from_source(isleplan::score_of(*source_, schedule, source_objective_, change_cost_));
    }
    /// The operations of the remainder that a schedule of the source does, by start.
    [[nodiscard]] std::vector<OperationId> order_in(const Schedule& schedule) const;

private:
    [[nodiscard]] std::vector<bool> settle_optional_rests(const Skipped& optional, Skipped& gone);
    void add_machines();
    void add_parts(const Skipped& gone);
    void add_part(PartId id, std::optional<Time> facts_finish);
    void join_last_parts(PartId first, PartId second);
    void renumber_needs();
    void add_operation(OperationId id, bool follows_facts);
    void add_choices(const FixedPlans& plans, const std::vector<bool>& has_settled_plan);
    void add_forced_changes();
    void count_in_open_time();

    const Instance* source_;
    Objective source_objective_;
    ChangeCost change_cost_;
    Timetable outset_;
    Instance instance_;
    Objective objective_;
    Time horizon_;
    std::vector<OperationId> facts_;
    std::vector<OperationId> in_source_;
    std::vector<OperationId> from_source_;
    std::vector<PartId> part_from_source_;
    std::vector<std::vector<Arrival>> arrivals_;
    bool has_finished_components_ = false;
    bool skips_options_ = false;
    Time least_makespan_ = 0;
    Time facts_makespan_ = 0;  ///< The same in the source's time.
    Time settled_cost_ = 0;    ///< What the facts cost, and the changes of dropping what they rule out.
    Hours counted_in_;
};

}  // namespace isleplan
