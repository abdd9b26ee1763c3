#include "model/replanning/old_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "model/checker/row_names.hpp"
#include "model/plans/choice_tree.hpp"
#include "model/staffing.hpp"
#include "model/text/faults.hpp"

namespace isleplan {
namespace {

void check_rows_agree(const OldPlan& plan, Decimal free_from, Faults& faults) {
    std::map<std::pair<std::string_view, std::string_view>, const ScheduleRow*> row_of;
    std::map<std::string_view, const ScheduleRow*> last_on;
    for (const ScheduleRow& row : plan.rows) {
        const auto report = [&](const std::string& what) {
            faults.add(row.line, fmt::format("operation {} {}", in_quotes(row.operation), what));
        };
        if (const auto [first, is_new] = row_of.try_emplace({row.part, row.operation}, &row); !is_new)
            report(fmt::format("is already scheduled on line {}", first->second->line));
        if (row.end < row.start) report("ends before its start");
        const ScheduleRow* before = std::exchange(last_on[row.machine], &row);
        if (before != nullptr && !is_before(start_of(row), free_from) && row.start < row.end &&
            is_before(start_of(row), end_of(*before))) {
            report(fmt::format("starts on machine {} before the operation of line {} has ended", in_quotes(row.machine),
                               before->line));
        }
    }
}

/// Parts and machines come and go, so only the parts that both have are judged: most of their operations must be in
/// both, and not be on a machine that cannot do them.
std::string sign_of_another_shop(const Instance& instance, const OldPlan& plan) {
    const RowNames names(instance);
    std::set<std::string_view> machines;
    std::vector<bool> is_shared(instance.parts.size(), false);
    bool knows_a_machine = false;
    int fitting = 0;
    int others = 0;
    for (std::size_t rank = 0; rank < plan.rows.size(); ++rank) {
        const ScheduleRow& row = plan.rows[rank];
        const MachineId machine = names.machine(row);
        machines.insert(row.machine);
        knows_a_machine |= machine != none;
        if (names.part(row) == none) continue;
        is_shared[names.part(row)] = true;
        const OperationId id = plan.operations[rank];
        ++(id != none && (machine == none || instance.operations[id].on(machine) != nullptr) ? fitting : others);
    }
    const ChoiceTree tree = choice_tree(instance);
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        if (is_shared[instance.operations[id].part] && tree.is_certain(id) && !plan.places[id].is_planned()) ++others;
    }
    if (fitting + others == 0) return "none of its parts is in the instance";
    if (!knows_a_machine && machines.size() > 1) return "none of its machines is in the instance";
    if (others <= fitting) return {};
    return fmt::format(
        "of the {} operations of the parts that both have, {} are missing in one, or on a machine that "
        "cannot do them",
        fitting + others, others);
}

}  // namespace

std::optional<Staffing> OldPlan::staffing(const Instance& instance, OperationId id) const {
    const OldPlace& place = places[id];
    if (place.machine < 0) return std::nullopt;
    const std::optional<Staffing> same = find_staffing(instance, id, place.machine, place.worker);
    return same ? same : find_staffing(instance, id, place.machine, none);
}

OldPlan match_old_plan(const Instance& instance, std::vector<ScheduleRow> rows) {
    std::ranges::stable_sort(rows, [](const ScheduleRow& one, const ScheduleRow& other) {
        return is_before(start_of(one), start_of(other)) ||
               (!is_before(start_of(other), start_of(one)) && one.order < other.order);
    });
    OldPlan plan{std::move(rows), {}, std::vector<OldPlace>(instance.operations.size())};
    RowNames names(instance);
    for (int rank = 0; rank < std::ssize(plan.rows); ++rank) {
        const ScheduleRow& row = plan.rows[rank];
        const OperationId id = names.operation(row);
        const bool is_first = id != none && !plan.places[id].is_planned();
        plan.operations.push_back(is_first ? id : none);
        if (!is_first) continue;
        const MachineId machine = names.machine(row);
        plan.places[id] = {rank, machine == none ? OldPlace::gone : machine,
                           names.lacks_worker(row) ? OldPlace::gone : names.worker(row)};
    }
    return plan;
}

void check_old_plan(const Instance& instance, const OldPlan& plan, Decimal free_from, const std::string& source) {
    Faults faults(source);
    if (const std::string sign = sign_of_another_shop(instance, plan); !sign.empty())
        faults.fail("", "is a schedule of another shop: " + sign);
    check_rows_agree(plan, free_from, faults);
    faults.throw_if_any();
}

}  // namespace isleplan
