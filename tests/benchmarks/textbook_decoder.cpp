#include "benchmarks/textbook_decoder.hpp"

#include <algorithm>
#include <limits>

namespace isleplan::test {

TextbookDecoder::TextbookDecoder(const Instance& instance)
    : instance_(instance), successors_(instance.operations.size()), machines_(instance.machines.size()) {
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) {
        const std::vector<OperationId>& after = instance.operations[operation].after;
        for (const OperationId before : after) successors_[before].push_back(operation);
        predecessor_count_.push_back(static_cast<int>(after.size()));
        if (after.empty()) first_ready_.push_back(operation);
    }
    for (MachineId from = 0; from < instance.machine_count(); ++from) {
        for (MachineId to = 0; to < instance.machine_count(); ++to) transport_.push_back(instance.transport(from, to));
        plant_.push_back(instance.machines[from].plant);
        setups_.push_back(&instance.setup_table(from));
    }
    for (const Part& part : instance.parts) {
        ahead_of_last_load_.push_back((part.lot - 1) / part.unit_load * part.unit_load);
    }
}

inline OperationId TextbookDecoder::take_highest(std::span<const Priority> priority) {
    std::size_t best = 0;
    Priority highest = -1;
    for (std::size_t at = 0; at < ready_.size(); ++at) {
        if (priority[ready_[at]] > highest) {
            highest = priority[ready_[at]];
            best = at;
        }
    }
    const OperationId operation = ready_[best];
    ready_[best] = ready_.back();
    ready_.pop_back();
    for (const OperationId next : successors_[operation]) {
        if (--waiting_[next] == 0) ready_.push_back(next);
    }
    return operation;
}

inline Time TextbookDecoder::start_on(const Operation& operation, Alternative alternative) const {
    const Part& part = instance_.parts[operation.part];
    const PartState& before = parts_[operation.part];
    Time first_load = part.release;
    Time never_dry = part.release;
    if (before.machine != none) {
        const Time sent = before.start + transport_[before.machine * machines_.size() + alternative.machine];
        const Time last_load = sent + part.lot * before.unit_time;
        const std::int64_t ahead = ahead_of_last_load_[operation.part];
        first_load = never_dry = last_load;
        if (plant_[before.machine] == plant_[alternative.machine] && before.machine != alternative.machine &&
            ahead > 0) {
            first_load = sent + part.unit_load * before.unit_time;
            const Time last_but_one =
                sent + ahead * before.unit_time - (ahead - part.unit_load) * alternative.unit_time;
            never_dry = std::max({first_load, last_but_one, last_load - ahead * alternative.unit_time});
        }
    }
    const MachineState& machine = machines_[alternative.machine];
    const Time setup = machine.family == none ? 0 : (*setups_[alternative.machine])(machine.family, operation.family);
    const bool attached = instance_.setup_mode == SetupMode::attached;
    return std::max((attached ? std::max(machine.free, first_load) : machine.free) + setup, never_dry);
}

Time TextbookDecoder::makespan(std::span<const Priority> priority) {
    waiting_ = predecessor_count_;
    ready_ = first_ready_;
    parts_.assign(instance_.parts.size(), {});
    for (MachineId machine = 0; machine < instance_.machine_count(); ++machine) {
        machines_[machine] = {instance_.machines[machine].available_from, none};
    }

    Time last_end = 0;
    while (!ready_.empty()) {
        const Operation& operation = instance_.operations[take_highest(priority)];
        PartState best;
        Time best_end = std::numeric_limits<Time>::max();
        for (const Alternative alternative : operation.alternatives) {
            const Time start = start_on(operation, alternative);
            const Time end = start + instance_.parts[operation.part].lot * alternative.unit_time;
            if (end < best_end) {
                best = {alternative.machine, alternative.unit_time, start};
                best_end = end;
            }
        }
        parts_[operation.part] = best;
        machines_[best.machine] = {best_end, operation.family};
        last_end = std::max(last_end, best_end);
    }
    return last_end;
}

}  // namespace isleplan::test
