#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/plans/plans.hpp"
#include "model/routes.hpp"
#include "search/memetic/problem/ancestors.hpp"
#include "search/memetic/problem/timing.hpp"

namespace isleplan::memetic {

/// What the presolve has left of an instance, laid out for the local searches. Its machines are numbered anew, and its
/// parts and operations are not. It never changes, so threads share one.
class Problem {
public:
    explicit Problem(const Instance& instance, Objective objective = Objective::makespan);
    /// `remainder` must have a part, and outlive the problem.
    explicit Problem(const Remainder& remainder);
    Problem(const Problem&) = delete;
    Problem& operator=(const Problem&) = delete;

    [[nodiscard]] const Instance& instance() const { return *instance_; }
    /// What the instance is the remainder of, or null. A problem with fixed starts has one.
    [[nodiscard]] const Remainder* remainder() const { return remainder_; }
    [[nodiscard]] const Reduction& reduction() const { return reduction_; }
    [[nodiscard]] const Timing& timing() const { return timing_; }
    [[nodiscard]] bool has(Feature feature) const { return reduction_.features.has(feature); }

    [[nodiscard]] int operation_count() const { return static_cast<int>(part_.size()); }
    [[nodiscard]] int planned_count() const { return reduction_.planned_count; }
    [[nodiscard]] int part_count() const { return instance_->part_count(); }
    [[nodiscard]] int machine_count() const { return static_cast<int>(reduction_.machines.size()); }
    [[nodiscard]] double mean_duration() const { return reduction_.mean_duration; }
    [[nodiscard]] double mean_setup() const { return reduction_.mean_setup; }
    /// Whether only a network can hold its solutions.
    [[nodiscard]] bool needs_network() const { return reduction_.needs_network(); }
    /// The part that `part` ends up in by way of one user each, which is itself if nothing needs it.
    [[nodiscard]] PartId product_of(PartId part) const { return products_[part]; }
    [[nodiscard]] PartId part(OperationId operation) const { return part_[operation]; }

    /// Under the makespan no part costs anything.
    [[nodiscard]] PartCost cost(PartId part) const {
        return reduction_.costs.empty() ? PartCost{} : reduction_.costs[part];
    }
    /// The mean over the parts that can cost anything.
    [[nodiscard]] double mean_weight() const { return mean_weight_; }
    /// The score of a schedule whose parts cost `sum`.
    [[nodiscard]] Score score(Time sum, Time makespan) const {
        if (remainder_ != nullptr) makespan = std::max(makespan, remainder_->least_makespan());
        return {reduction_.costs.empty() ? makespan : sum, makespan};
    }

    [[nodiscard]] const ChoiceTree& choices() const { return choices_; }
    /// The operations that any branch of `choice` names.
    [[nodiscard]] std::span<const OperationId> named_by(ChoiceId choice) const { return named_[choice]; }
    [[nodiscard]] std::span<const OperationId> successors(OperationId operation) const {
        return successors_[operation];
    }
    /// Whether the precedences, direct or not, put `earlier` before `later`. Both are of one part.
    [[nodiscard]] bool must_precede(OperationId earlier, OperationId later) const {
        return ancestors_.must_precede(earlier, later);
    }

    [[nodiscard]] std::span<const Mode> modes() const { return modes_; }
    /// They are sorted by machine, and so by plant.
    [[nodiscard]] std::span<const Mode> modes(OperationId operation) const {
        return {modes_.data() + first_mode_[operation], modes_.data() + first_mode_[operation + 1]};
    }
    /// The modes in `plant`, or all if it has none.
    [[nodiscard]] std::span<const Mode> modes_near(OperationId operation, PlantId plant) const {
        const std::span<const Mode> all = modes(operation);
        const auto plant_of = [&](const Mode& mode) { return timing_.plant(mode.machine); };
        const auto first = std::ranges::lower_bound(all, plant, {}, plant_of);
        const auto end = std::ranges::upper_bound(all, plant, {}, plant_of);
        return first == end ? all : std::span(first, end);
    }
    /// `machine` must be able to do `operation`.
    [[nodiscard]] const Mode& mode(OperationId operation, MachineId machine) const {
        return *std::ranges::lower_bound(modes(operation), machine, {}, &Mode::machine);
    }
    [[nodiscard]] Time least_duration(OperationId operation) const { return least_duration_[operation]; }

private:
    Problem(const Instance& instance, const Remainder* remainder, Reduction reduction);
    void add_modes(OperationId operation);

    const Instance* instance_;
    const Remainder* remainder_;
    Reduction reduction_;
    Timing timing_;
    std::vector<PartId> part_;
    std::vector<Mode> modes_;
    std::vector<int> first_mode_{0};
    std::vector<Time> least_duration_;
    ChoiceTree choices_;
    std::vector<std::vector<OperationId>> named_;
    SuccessorLists successors_;
    Ancestors ancestors_;
    std::vector<PartId> products_;
    double mean_weight_;
};

}  // namespace isleplan::memetic
