#include "model/workers/worker_faults.hpp"

#include <fmt/format.h>

#include <utility>

#include "model/limits.hpp"
#include "model/staffing.hpp"
#include "model/text/places.hpp"

namespace isleplan {
namespace {

std::string fault_in_times_by_worker(const Instance& instance, const Operation& operation) {
    std::pair<MachineId, WorkerId> last{none, none};
    for (const auto [machine, worker, unit_time] : operation.times_by_worker) {
        if (operation.on(machine) == nullptr || worker < 0 || worker >= instance.worker_count() ||
            std::exchange(last, {machine, worker}) >= std::pair(machine, worker))
            return "expected its machines with workers of the instance, each pair once and in rising order";
        if (unit_time < 0 || unit_time > limits::horizon) return "expected times from 0 to 2^53";
    }
    Operation least = operation;
    take_least_times(least);
    return least == operation ? "" : "expected each machine's time to be the least of its workers'";
}

}  // namespace

void validate_workers(const Instance& instance, Faults& faults) {
    faults.require_at_most("workers", instance.worker_count(), limits::workers, "workers");
    for (const Machine& machine : instance.machines) {
        for (WorkerId last = none; const WorkerId worker : machine.workers) {
            if (std::exchange(last, worker) < worker && worker < instance.worker_count()) continue;
            faults.fail("workers", fmt::format("expected machine {} to have workers of the instance, each once and in "
                                               "rising order",
                                               in_quotes(machine.name)));
        }
    }
    std::int64_t pairs = 0;
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Operation& operation = instance.operations[id];
        for (const auto [machine, unit_time] : operation.alternatives) {
            const bool is_listed = machine >= 0 && machine < instance.machine_count();
            if (is_listed && times_by_worker(operation, machine).empty())
                pairs += std::ssize(instance.machines[machine].workers);
        }
        if (operation.times_by_worker.empty()) continue;
        pairs += std::ssize(operation.times_by_worker);
        const std::string fault = fault_in_times_by_worker(instance, operation);
        if (!fault.empty()) faults.add(operation_place(instance, id) + ".times", fault);
    }
    faults.require_at_most("parts", pairs, limits::alternatives, "pairs of an alternative and a worker");
}

}  // namespace isleplan
