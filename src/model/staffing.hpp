#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "isleplan/model/schedule.hpp"

namespace isleplan {

/// The times by worker that `operation` has on `machine`.
[[nodiscard]] inline std::span<const Staffing> times_by_worker(const Operation& operation, MachineId machine) {
    return {std::ranges::lower_bound(operation.times_by_worker, machine, {}, &Staffing::machine),
            std::ranges::upper_bound(operation.times_by_worker, machine, {}, &Staffing::machine)};
}

/// Visits the alternative with each worker who can do it, in rising order, or with `none` if it needs nobody.
void for_each_staffing(const Instance& instance, const Operation& operation, Alternative alternative, auto visit) {
    const std::span<const Staffing> own = times_by_worker(operation, alternative.machine);
    for (const Staffing& staffing : own) visit(staffing);
    if (!own.empty()) return;
    const std::vector<WorkerId>& workers = instance.machines[alternative.machine].workers;
    for (const WorkerId worker : workers) visit(Staffing{alternative.machine, worker, alternative.unit_time});
    if (workers.empty()) visit(Staffing{alternative.machine, none, alternative.unit_time});
}

void for_each_staffing(const Instance& instance, const Operation& operation, auto visit) {
    for (const Alternative alternative : operation.alternatives)
        for_each_staffing(instance, operation, alternative, visit);
}

/// It is empty unless the operation can be done on `machine` by `worker`, who is `none` for nobody.
[[nodiscard]] inline std::optional<Staffing> find_staffing(const Instance& instance, OperationId id, MachineId machine,
                                                           WorkerId worker) {
    const Operation& operation = instance.operations[id];
    const Alternative* alternative = operation.on(machine);
    if (alternative == nullptr) return std::nullopt;
    if (const std::span<const Staffing> own = times_by_worker(operation, machine); !own.empty()) {
        const auto found = std::ranges::lower_bound(own, worker, {}, &Staffing::worker);
        return found != own.end() && found->worker == worker ? std::optional(*found) : std::nullopt;
    }
    const std::vector<WorkerId>& workers = instance.machines[machine].workers;
    if (workers.empty() ? worker != none : !std::ranges::binary_search(workers, worker)) return std::nullopt;
    return Staffing{machine, worker, alternative->unit_time};
}

/// `where` is a booking or a fixed start, and must be possible.
[[nodiscard]] Staffing staffing_of(const Instance& instance, OperationId id, const auto& where) {
    return find_staffing(instance, id, where.machine, where.worker).value();
}

/// When a booking lets its worker go.
[[nodiscard]] inline Time worker_leaves(const Instance& instance, const Booking& booking) {
    return instance.machines[booking.machine].unattended ? booking.start : booking.end;
}

/// Gives each alternative that has times by worker the least of them.
inline void take_least_times(Operation& operation) {
    for (Alternative& alternative : operation.alternatives) {
        const std::span<const Staffing> own = times_by_worker(operation, alternative.machine);
        if (!own.empty()) alternative.unit_time = std::ranges::min(own, {}, &Staffing::unit_time).unit_time;
    }
}

}  // namespace isleplan
