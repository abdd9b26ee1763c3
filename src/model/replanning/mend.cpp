#include "model/replanning/mend.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "model/assemblies/components.hpp"
#include "model/staffing.hpp"
#include "model/timetable.hpp"

namespace isleplan {
namespace {

/// A new part is begun this many times its least work ahead of its due date.
constexpr double lead_factor = 2;

/// The old plan's rank before which the new operations of `part` are due. Without a due date that is behind all.
int rank_for_new(const Instance& instance, const OldPlan& plan, const Part& part, const Skipped& skipped) {
    if (!part.due) return static_cast<int>(plan.rows.size());
    double work = 0;
    for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
        const Alternative quickest =
            std::ranges::min(instance.operations[id].alternatives, {}, &Alternative::unit_time);
        if (!skipped[id]) work += instance.in_units(part.lot * quickest.unit_time).to_double();
    }
    const double begin = std::max(instance.in_units(*part.due).to_double() - lead_factor * work,
                                  instance.in_units(part.release).to_double());
    const auto start = [](const ScheduleRow& row) { return start_of(row).to_double(); };
    return static_cast<int>(std::ranges::lower_bound(plan.rows, begin, {}, start) - plan.rows.begin());
}

/// The operations that are done, in the order of the old plan. One that is new in an old part comes last, and a new
/// part comes behind its components.
std::vector<OperationId> wanted_order(const Instance& instance, const OldPlan& plan, const Skipped& skipped) {
    std::vector<int> turn(instance.operations.size());
    std::vector<int> last_turn(instance.parts.size(), 0);
    for (const PartId own : components_first(instance).parts) {
        const Part& part = instance.parts[own];
        const auto places = std::span(plan.places).subspan(part.first_operation, part.operation_count);
        const bool is_old = std::ranges::any_of(places, &OldPlace::is_planned);
        int for_new = 2 * (is_old ? static_cast<int>(plan.rows.size()) : rank_for_new(instance, plan, part, skipped));
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
            for (const PartId component : instance.operations[id].needs)
                for_new = std::max(for_new, last_turn[component]);
        }
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
            turn[id] = plan.places[id].is_planned() ? 2 * plan.places[id].rank + 1 : for_new;
            if (!skipped[id]) last_turn[own] = std::max(last_turn[own], turn[id]);
        }
    }
    std::vector<OperationId> order(turn.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](OperationId id) { return skipped[id]; });
    std::ranges::stable_sort(order, {}, [&](OperationId id) { return turn[id]; });
    return order;
}

/// Draws whatever an operation waits for forward to just before it, so that nothing overtakes it meanwhile.
std::vector<OperationId> with_predecessors_first(const Instance& instance, const Skipped& skipped,
                                                 std::span<const OperationId> wanted) {
    enum class Mark : std::uint8_t { waiting, opened, done };
    const std::vector<std::vector<OperationId>> predecessors = plan_predecessors(instance, skipped);
    std::vector<std::vector<OperationId>> of_part(instance.parts.size());
    for (const OperationId id : wanted) of_part[instance.operations[id].part].push_back(id);
    std::vector<Mark> marks(instance.operations.size(), Mark::waiting);
    std::vector<OperationId> stack(wanted.rbegin(), wanted.rend());
    std::vector<OperationId> order;
    while (!stack.empty()) {
        const OperationId id = stack.back();
        if (marks[id] != Mark::waiting) {
            stack.pop_back();
            if (std::exchange(marks[id], Mark::done) == Mark::opened) order.push_back(id);
            continue;
        }
        marks[id] = Mark::opened;
        stack.insert(stack.end(), predecessors[id].rbegin(), predecessors[id].rend());
        for (const PartId part : instance.operations[id].needs)
            stack.insert(stack.end(), of_part[part].rbegin(), of_part[part].rend());
    }
    return order;
}

/// An operation that has only lost its worker keeps its machine.
Staffing new_place(const Instance& instance, const Timetable& timetable, OperationId id, MachineId old_machine) {
    Staffing best;
    std::pair least(true, std::numeric_limits<Time>::max());
    for_each_staffing(instance, instance.operations[id], [&](Staffing one) {
        const std::pair own(one.machine != old_machine, timetable.offer_around_fixed(id, one).end);
        if (own < least) std::tie(least, best) = std::pair(own, one);
    });
    return best;
}

}  // namespace

Schedule mended_schedule(const Instance& instance, const OldPlan& plan) {
    const Skipped skipped = nearest_plans(instance, plan.places);
    const std::vector<OperationId> order =
        with_predecessors_first(instance, skipped, wanted_order(instance, plan, skipped));
    const Timetable blank(instance);
    Timetable timetable = blank;
    std::vector<MachineId> machines(instance.operations.size(), none);
    std::vector<WorkerId> workers(instance.operations.size(), none);
    for (const OperationId id : order) {
        const Fixed* fixed = instance.fixed_of(id);
        std::optional<Staffing> place =
            fixed != nullptr ? staffing_of(instance, id, *fixed) : plan.staffing(instance, id);
        if (!place) place = new_place(instance, timetable, id, plan.places[id].machine);
        timetable.append_around_fixed(id, *place);
        machines[id] = place->machine;
        workers[id] = place->worker;
    }
    return earliest_schedule(instance, blank, order, machines, workers);
}

}  // namespace isleplan
