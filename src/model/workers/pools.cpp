#include "model/workers/pools.hpp"

#include <map>
#include <utility>

namespace isleplan {
namespace {

/// For each worker, numbers that are the same just for workers who are alike.
std::vector<std::vector<Time>> traits_of_workers(const Instance& instance, const MachineHours& hours) {
    std::vector<std::vector<Time>> traits;
    for (WorkerId worker = 0; worker < instance.worker_count(); ++worker) traits.push_back({hours.kind_of(worker)});
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine) {
        for (const WorkerId worker : instance.machines[machine].workers) traits[worker].push_back(machine);
    }
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        for (const auto [machine, worker, unit_time] : instance.operations[id].times_by_worker)
            traits[worker].insert(traits[worker].end(), {-1 - id, machine, unit_time});
    }
    for (const Fixed& fixed : instance.fixed) {
        if (fixed.worker != none && !instance.is_fact(fixed)) traits[fixed.worker] = {-1 - fixed.worker};
    }
    return traits;
}

}  // namespace

Pools::Pools(const Instance& instance, const MachineHours& hours) {
    if (instance.workers.empty()) return;
    std::map<std::vector<Time>, int> number_of;
    for (WorkerId worker = 0; std::vector<Time> & traits : traits_of_workers(instance, hours)) {
        const auto [entry, is_new] = number_of.emplace(std::move(traits), static_cast<int>(members_.size()));
        if (is_new) members_.emplace_back();
        members_[entry->second].push_back(worker++);
        numbers_.push_back(entry->second);
    }
}

}  // namespace isleplan
