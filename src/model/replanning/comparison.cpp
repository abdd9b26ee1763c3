#include "model/replanning/comparison.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "model/checker/row_names.hpp"
#include "model/checker/timing_check.hpp"
#include "model/limits.hpp"
#include "model/plans/choice_tree.hpp"
#include "model/text/faults.hpp"
#include "model/times/ticks.hpp"

namespace isleplan {
namespace {

/// Things of one kind that differ, each once.
struct Differing {
    std::string_view noun;
    std::string_view what;
    std::set<std::string> names{};

    void add(std::string_view name) { names.insert(in_quotes(name)); }
    void add(std::string_view part, std::string_view operation) {
        names.insert(fmt::format("{} of {}", in_quotes(operation), in_quotes(part)));
    }

    /// Such as `2 parts added ("rush", "spare")`.
    [[nodiscard]] std::string text() const {
        constexpr std::ptrdiff_t most_named = 3;
        const auto last_named = std::next(names.begin(), std::min(std::ssize(names), most_named));
        return fmt::format("{} {} ({}{})", counted(std::ssize(names), noun), what,
                           fmt::join(names.begin(), last_named, ", "), last_named == names.end() ? "" : ", ...");
    }
};

std::vector<bool> planned_parts(const Instance& instance, const OldPlan& plan) {
    std::vector<bool> is_planned(instance.parts.size(), false);
    for (const OperationId id : plan.operations) {
        if (id != none) is_planned[instance.operations[id].part] = true;
    }
    return is_planned;
}

/// Rows that are finer than the instance are taken to differ.
bool ends_as_planned(const Instance& instance, const MachineHours& hours, OperationId id, Staffing staffing,
                     const ScheduleRow& row) {
    const Fixed* fixed = instance.fixed_of(id);
    if (fixed != nullptr && fixed->end) return !is_before(end_of(row), instance.in_units(*fixed->end));
    const std::optional<Time> start =
        row.decimals > instance.decimals ? std::nullopt : in_ticks(start_of(row), instance.decimals, limits::horizon);
    if (!start) return false;
    const Decimal end = instance.in_units(
        own_end(instance, hours, id, {.machine = staffing.machine, .start = *start, .worker = staffing.worker}));
    return !is_before(end, end_of(row)) && !is_before(end_of(row), end);
}

/// By part, when the old plan finished it.
std::vector<std::optional<Decimal>> old_finishes(const Instance& instance, const OldPlan& plan) {
    std::vector<std::optional<Decimal>> finishes(instance.parts.size());
    for (const OperationId id : plan.operations) {
        if (id == none) continue;
        const ScheduleRow& row = plan.row_of(id);
        const int decimals = std::max(row.decimals, instance.decimals);
        const auto ticks = [&](Decimal time) {
            return in_ticks(time, decimals, limits::horizon).value_or(limits::horizon);
        };
        const Decimal own{ticks(end_of(row)) + ticks(instance.in_units(instance.operations[id].wait)), decimals};
        std::optional<Decimal>& finish = finishes[instance.operations[id].part];
        if (!finish || is_before(*finish, own)) finish = own;
    }
    return finishes;
}

std::vector<ShiftedOrder> shifted_orders(const Instance& instance, const OldPlan& plan, const Schedule& schedule) {
    using Kind = ShiftedOrder::Kind;
    const std::vector<Time> finishes = finish_times(instance, schedule);
    std::vector<ShiftedOrder> orders;
    for (PartId part = 0; const std::optional<Decimal>& old : old_finishes(instance, plan)) {
        const Decimal finish = instance.in_units(finishes[part]);
        const Decimal due = instance.in_units(instance.parts[part].due.value_or(finish.ticks));
        if (old && is_before(finish, *old)) orders.push_back({part, Kind::earlier, *old, finish});
        if (old && is_before(*old, finish))
            orders.push_back(
                {part, is_before(due, finish) && !is_before(due, *old) ? Kind::late : Kind::later, *old, finish});
        ++part;
    }
    return orders;
}

}  // namespace

std::string shop_differences(const Instance& instance, const OldPlan& plan) {
    Differing new_parts{"part", "added"};
    Differing gone_parts{"part", "gone"};
    Differing new_operations{"operation", "added"};
    Differing gone_operations{"operation", "gone"};
    Differing displaced{"operation", "without the old machine or worker"};
    Differing retimed{"operation", "with other times or hours"};
    const std::vector<bool> is_planned = planned_parts(instance, plan);
    const ChoiceTree tree = choice_tree(instance);
    const MachineHours hours(instance);
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const std::string& part = instance.part_of(id).name;
        const std::string& name = instance.operations[id].name;
        if (!is_planned[instance.operations[id].part]) {
            new_parts.add(part);
        } else if (!plan.places[id].is_planned()) {
            if (tree.is_certain(id)) new_operations.add(part, name);
        } else if (const std::optional<Staffing> staffing = plan.staffing(instance, id); !staffing) {
            displaced.add(part, name);
        } else if (!ends_as_planned(instance, hours, id, *staffing, plan.row_of(id))) {
            retimed.add(part, name);
        }
    }
    const RowNames names(instance);
    for (std::size_t rank = 0; const ScheduleRow& row : plan.rows) {
        if (plan.operations[rank++] != none) continue;
        names.part(row) == none ? gone_parts.add(row.part) : gone_operations.add(row.part, row.operation);
    }
    std::vector<std::string> texts;
    for (const Differing* kind : {&new_parts, &gone_parts, &new_operations, &gone_operations, &displaced, &retimed}) {
        if (!kind->names.empty()) texts.push_back(kind->text());
    }
    return fmt::format("{}", fmt::join(texts, "; "));
}

PlanChanges plan_changes(const Instance& instance, const OldPlan& plan, const Schedule& schedule) {
    PlanChanges changes{moved_operations(instance, plan.places, schedule), shifted_orders(instance, plan, schedule)};
    for (MovedOperation& moved : changes.operations) {
        const ScheduleRow& row = plan.row_of(moved.operation);
        moved.old_machine = row.machine;
        moved.old_worker = row.worker;
        moved.old_start = start_of(row);
    }
    for (const OperationId id : schedule.by_start()) {
        if (!plan.places[id].is_planned()) changes.new_operations.push_back(id);
    }
    return changes;
}

}  // namespace isleplan
