#include "model/replanning/begun_setups.hpp"

#include <algorithm>
#include <utility>

#include "model/fixed/fixed_faults.hpp"
#include "model/limits.hpp"
#include "model/times/ticks.hpp"
#include "model/timetable.hpp"

namespace isleplan {
namespace {

bool fixed_operations_hold(const Instance& instance) try {
    Faults faults;
    validate_fixed_together(instance, faults);
    return true;
} catch (const InputError&) {
    return false;
}

}  // namespace

/// Only an operation that is next on its machine and in its route can be set up for.
std::vector<Fixed> begun_setups(const Instance& instance, const OldPlan& plan) {
    const Timetable facts(instance);
    std::vector<OperationId> last_on;
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine)
        last_on.push_back(facts.last_on(machine));
    std::vector<bool> machine_waits(instance.machines.size(), false);
    std::vector<bool> part_waits(instance.parts.size(), false);
    std::vector<Fixed> begun;
    for (const OperationId id : plan.operations) {
        if (id == none || instance.fixed_of(id) != nullptr) continue;
        const PartId part = instance.operations[id].part;
        const std::optional<Staffing> staffing = plan.staffing(instance, id);
        const std::optional<Time> start = in_ticks(start_of(plan.row_of(id)), instance.decimals, limits::horizon);
        const bool is_next = staffing && !machine_waits[staffing->machine] && !part_waits[part];
        if (is_next && start >= instance.now) {
            const Time setup = instance.setup(staffing->machine, last_on[staffing->machine], id);
            if (setup_begin(facts.hours().of_setup(*staffing), *start, setup) < instance.now) {
                begun.push_back({id, staffing->machine, *start, std::nullopt, staffing->worker});
                last_on[staffing->machine] = id;
                continue;
            }
        }
        part_waits[part] = true;
        if (staffing) machine_waits[staffing->machine] = true;
    }
    return begun;
}

/// A trial takes a pass over the instance, and most starts hold, so they are tried together and else in halves.
void fix_those_that_hold(Instance& instance, std::span<const Fixed> wanted) {
    if (wanted.empty()) return;
    std::vector<Fixed> before = instance.fixed;
    instance.fixed.insert(instance.fixed.end(), wanted.begin(), wanted.end());
    std::ranges::sort(instance.fixed, {}, &Fixed::operation);
    if (fixed_operations_hold(instance)) return;
    instance.fixed = std::move(before);
    if (wanted.size() == 1) return;
    fix_those_that_hold(instance, wanted.first(wanted.size() / 2));
    fix_those_that_hold(instance, wanted.subspan(wanted.size() / 2));
}

}  // namespace isleplan
