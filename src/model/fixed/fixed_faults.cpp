#include "model/fixed/fixed_faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/calendars/dates.hpp"
#include "model/checker/timing_check.hpp"
#include "model/fixed/fixed_plans.hpp"
#include "model/limits.hpp"
#include "model/plans/choice_faults.hpp"
#include "model/staffing.hpp"
#include "model/text/places.hpp"
#include "model/timetable.hpp"

namespace isleplan {
namespace {

std::string fixed_fault(const Instance& instance, const Fixed& fixed) {
    const std::string title = operation_title(instance, fixed.operation);
    if (fixed.machine < 0 || fixed.machine >= instance.machine_count())
        return fmt::format("there is no machine {}", fixed.machine);
    if (instance.operations[fixed.operation].on(fixed.machine) == nullptr) {
        return fmt::format("{} is fixed on machine {}, which its times do not list", title,
                           in_quotes(instance.machines[fixed.machine].name));
    }
    if (fixed.worker < none || fixed.worker >= instance.worker_count())
        return fmt::format("there is no worker {}", fixed.worker);
    if (!find_staffing(instance, fixed.operation, fixed.machine, fixed.worker)) {
        const std::string machine = in_quotes(instance.machines[fixed.machine].name);
        if (fixed.worker == none)
            return fmt::format("{} is fixed on machine {}, and needs a worker there", title, machine);
        return fmt::format("{} is fixed with worker {}, who cannot do it on machine {}", title,
                           in_quotes(instance.workers[fixed.worker].name), machine);
    }
    if (fixed.start < 0 || fixed.end.value_or(fixed.start) > limits::horizon) return "expected times from 0 to 2^53";
    if (fixed.end && !instance.is_fact(fixed)) {
        return fmt::format("{} has an end, which only a fact may have: it starts at {}, and now is {}", title,
                           moment_text(instance, fixed.start), moment_text(instance, instance.now));
    }
    if (fixed.end && *fixed.end < fixed.start) {
        return fmt::format("{} ends at {}, before its start at {}", title, moment_text(instance, *fixed.end),
                           moment_text(instance, fixed.start));
    }
    return {};
}

void check_plans(const Instance& instance, Faults& faults) {
    const ChoiceTree tree = choice_tree(instance);
    const FixedPlans plans(instance, tree);
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const OperationId fixed = plans.fixed_successor(id);
        if (fixed == none || !tree.is_certain(id)) continue;
        const bool is_own = instance.operations[id].part == instance.operations[fixed].part;
        faults.add(operation_place(instance, fixed) + ".fixed",
                   fmt::format("{} is fixed, so {}, which comes before it, must be fixed too",
                               operation_title(instance, fixed),
                               is_own ? in_quotes(instance.operations[id].name) : operation_title(instance, id)));
    }
    for (ChoiceId id = 0; id < instance.choice_count(); ++id) {
        if (tree.outer[id] != none || plans.allows_any(id)) continue;
        const Choice& choice = instance.choices[id];
        const Part& part = instance.parts[choice.part];
        const auto index = static_cast<int>(&choice - instance.choices_of(choice.part).data());
        std::vector<std::string> names;
        for (OperationId one = part.first_operation; one < part.end_operation(); ++one) {
            if (instance.fixed_of(one) != nullptr) names.push_back(in_quotes(instance.operations[one].name));
        }
        if (names.empty()) names.emplace_back("operation that needs the part");
        faults.add(fmt::format("parts[{}].choices[{}]", choice.part, index),
                   fmt::format("no branch of {} suits the fixed {}: a plan must have all that is fixed, and nothing "
                               "free before it",
                               choice_label(choice.name, index, part.name), fmt::join(names, ", ")));
    }
}

/// The checker judges the schedule of the fixed operations alone.
void check_starts(const Instance& instance, Faults& faults) {
    const MachineHours hours(instance);
    Schedule schedule{std::vector<Booking>(instance.operations.size())};
    std::vector<OperationId> last_on(instance.machines.size(), none);
    for (int order = 0; const Fixed& fixed : fixed_in_order(instance, hours)) {
        const OperationId id = fixed.operation;
        const Time setup = instance.setup(fixed.machine, std::exchange(last_on[fixed.machine], id), id);
        Booking& booking = schedule.bookings[id];
        booking = {fixed.machine, setup, fixed.start, 0, order++, instance.operations[id].wait, fixed.worker};
        booking.end = fixed.end.value_or(own_end(instance, hours, id, booking));
    }
    for (const auto& [id, message, other, right_end, needs_setup] : broken_timing(instance, hours, schedule)) {
        faults.add(operation_place(instance, id) + ".fixed", "the fixed " + message);
    }
}

}  // namespace

void validate_fixed(const Instance& instance, Faults& faults) {
    OperationId last = none;
    for (const Fixed& fixed : instance.fixed) {
        if (fixed.operation <= last || fixed.operation >= instance.operation_count())
            faults.fail("fixed", "expected operations of the instance, each once and in rising order");
        last = fixed.operation;
        const std::string fault = fixed_fault(instance, fixed);
        if (!fault.empty()) faults.add(operation_place(instance, last) + ".fixed", fault);
    }
}

void validate_fixed_together(const Instance& instance, Faults& faults) {
    if (instance.fixed.empty()) return;
    check_plans(instance, faults);
    check_starts(instance, faults);
    faults.throw_if_any();
}

}  // namespace isleplan
