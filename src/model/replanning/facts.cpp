#include "model/replanning/facts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "model/building/validation.hpp"
#include "model/calendars/dates.hpp"
#include "model/checker/row_names.hpp"
#include "model/checker/timing_check.hpp"
#include "model/limits.hpp"
#include "model/replanning/begun_setups.hpp"
#include "model/staffing.hpp"
#include "model/text/places.hpp"
#include "model/times/ticks.hpp"

namespace isleplan {
namespace {

/// Gathers the fixed operations of an instance whose ticks are fine enough for all rows.
class FactFinder {
public:
    FactFinder(const Instance& instance, Time now, const OldPlan& plan, Faults& faults)
        : instance_(instance), hours_(instance), now_(now), plan_(plan), faults_(faults) {
        for (const Fixed& fixed : instance.fixed) fixed_.emplace(fixed.operation, fixed);
    }

    /// Work under way starts again if its machine or worker is gone, and so does whatever has begun on its pieces.
    void add_from_plan() {
        std::vector<bool> starts_again(instance_.parts.size(), false);
        const auto is_held_up = [&](PartId part) { return static_cast<bool>(starts_again[part]); };
        for (const OperationId id : plan_.operations) {
            if (id == none || fixed_.contains(id) || ticks(start_of(plan_.row_of(id))) >= now_) continue;
            const Operation& operation = instance_.operations[id];
            const ScheduleRow& row = plan_.row_of(id);
            const std::optional<Staffing> staffing = planned_staffing(id);
            if (staffing && is_closed_during(*staffing, ticks(start_of(row)), ticks(start_of(row)) + 1) &&
                !row.has_known_end)
                warn(id, "was planned to start during a closure, and counts as begun; actuals would tell otherwise");
            if (ticks(end_of(row)) <= now_ || (staffing && row.has_known_end)) {
                const bool has_paused = staffing && !row.has_known_end &&
                                        is_closed_during(*staffing, ticks(start_of(row)), ticks(end_of(row)));
                add(id, staffing ? *staffing : stand_in(id), row, has_paused ? End::by_its_times : End::as_given);
            } else if (staffing && !is_held_up(operation.part) && std::ranges::none_of(operation.needs, is_held_up)) {
                add(id, *staffing, row, End::not_before_now);
            } else {
                starts_again[operation.part] = true;
                warn(id, "was under way, and starts again");
            }
        }
    }

    void add_actuals(std::span<const Actual> actuals) {
        std::map<OperationId, Fixed> overdue;
        for (const Fixed& fixed : instance_.fixed) {
            if (!instance_.is_fact(fixed) && fixed.start < now_) overdue.insert(fixed_.extract(fixed.operation));
        }
        RowNames names(instance_);
        for (const Actual& actual : actuals) {
            const OperationId id = names.operation(actual.row);
            overdue.erase(id);
            const Staffing staffing = actual_staffing(id, names.machine(actual.row), names.worker(actual.row));
            if (ticks(start_of(actual.row)) < now_) {
                add(id, staffing, actual.row, actual.is_under_way ? End::not_before_now : End::as_given);
                continue;
            }
            fixed_.erase(id);
            starting_.push_back({id, staffing.machine, now_, std::nullopt, staffing.worker});
            warn(id,
                 "starts just now, so it is no fact: it ends when its times say, and keeps its start if the rules "
                 "allow");
        }
        for (const auto& [id, fixed] : overdue)
            warn(id,
                 fmt::format("was fixed for {} and has not begun, so it is free", moment_text(instance_, fixed.start)));
    }

    /// Returns the actuals that start just now.
    std::vector<Fixed> move_into(Advanced& advanced) && {
        advanced.instance.now = now_;
        advanced.instance.fixed.clear();
        for (const auto& [id, fixed] : fixed_) advanced.instance.fixed.push_back(fixed);
        advanced.warnings = std::move(warnings_);
        return std::move(starting_);
    }

private:
    enum class End { as_given, by_its_times, not_before_now };

    [[nodiscard]] Time ticks(Decimal time) const {
        return in_ticks(time, instance_.decimals, limits::horizon).value_or(limits::horizon);
    }

    void warn(OperationId id, const std::string& what) {
        warnings_.push_back(fmt::format("{} {}", operation_title(instance_, id), what));
    }

    /// Only breakdowns and the like count, since work may have been done in overtime.
    [[nodiscard]] bool is_closed_during(Staffing staffing, Time from, Time until) const {
        const auto cuts = [&](Span span) { return span.from < until && span.until > from; };
        return std::ranges::any_of(instance_.calendars, [&](const Calendar& calendar) {
            const bool applies = !calendar.machines || std::ranges::count(*calendar.machines, staffing.machine) > 0 ||
                                 std::ranges::count(calendar.workers, staffing.worker) > 0;
            return applies && std::ranges::any_of(calendar.hours.closed, cuts);
        });
    }

    [[nodiscard]] std::vector<Staffing> staffings_on(OperationId id, MachineId machine) const {
        std::vector<Staffing> all;
        for_each_staffing(instance_, instance_.operations[id], [&](Staffing one) {
            if (one.machine == machine) all.push_back(one);
        });
        return all;
    }

    /// A plan that names nobody is taken to mean the first who can do it.
    [[nodiscard]] std::optional<Staffing> planned_staffing(OperationId id) const {
        const std::vector<Staffing> able = staffings_on(id, plan_.places[id].machine);
        return plan_.places[id].worker == none && !able.empty() ? able.front() : plan_.staffing(instance_, id);
    }

    /// Finished work is not done twice, but an instance can only record it where it could be done.
    Staffing stand_in(OperationId id) {
        std::vector<Staffing> able = staffings_on(id, plan_.places[id].machine);
        if (able.empty()) able = staffings_on(id, instance_.operations[id].alternatives.front().machine);
        const Staffing one = able.front();
        warn(id, fmt::format("is finished, but its machine or worker is gone, so it is recorded on machine {}{}",
                             in_quotes(instance_.machines[one.machine].name),
                             one.worker == none ? "" : " with " + in_quotes(instance_.workers[one.worker].name)));
        return one;
    }

    /// A row that names no worker means the only one who can do it, or the one who was planned.
    Staffing actual_staffing(OperationId id, MachineId machine, WorkerId worker) {
        const std::vector<Staffing> able = staffings_on(id, machine);
        if (able.size() == 1) return able.front();
        if (worker == none) worker = fixed_.contains(id) ? fixed_.at(id).worker : plan_.places[id].worker;
        if (const std::optional<Staffing> named = find_staffing(instance_, id, machine, worker)) return *named;
        faults_.add("", fmt::format("{} needs a worker on machine {}; name one in the column worker",
                                    operation_title(instance_, id), in_quotes(instance_.machines[machine].name)));
        return able.front();
    }

    void add(OperationId id, Staffing staffing, const ScheduleRow& row, End rule) {
        const Time start = ticks(start_of(row));
        const Time by_times =
            own_end(instance_, hours_, id, {.machine = staffing.machine, .start = start, .worker = staffing.worker});
        const Time end =
            rule == End::as_given ? ticks(end_of(row)) : std::max(by_times, rule == End::not_before_now ? now_ : 0);
        fixed_[id] = {id, staffing.machine, start, end == by_times ? std::nullopt : std::optional(end),
                      staffing.worker};
    }

    const Instance& instance_;
    MachineHours hours_;
    Time now_;
    const OldPlan& plan_;
    Faults& faults_;
    std::map<OperationId, Fixed> fixed_;
    std::vector<Fixed> starting_;
    std::vector<std::string> warnings_;
};

void refine_ticks(Instance& instance, Decimal now, std::span<const ScheduleRow> rows, std::span<const Actual> actuals,
                  Faults& faults) {
    int decimals = std::max(now.decimals, common_decimals(instance, rows));
    for (const Actual& actual : actuals) decimals = std::max(decimals, actual.row.decimals);
    if (!fits_in_ticks(instance, decimals, limits::horizon) || !in_ticks(now, decimals, limits::horizon)) {
        faults.fail("", fmt::format("with {}, the times would pass the limit of 2^53 in the last of them",
                                    counted(decimals, "decimal place")));
    }
    set_decimals(instance, decimals);
}

void check_facts(const Instance& instance, Faults& faults) try {
    Faults own;
    validate_times(instance, own);
} catch (const InputError& error) {
    faults.fail("", fmt::format("all that has begun by {} counts as fixed, and the instance cannot hold that:\n{}",
                                moment_text(instance, instance.now), error.what()));
}

}  // namespace

Advanced advanced_to(Instance instance, Decimal now, const OldPlan& plan,
                     const std::optional<std::vector<Actual>>& actuals, const std::string& source) {
    Faults faults(source);
    refine_ticks(instance, now, plan.rows, actuals ? *actuals : std::span<const Actual>(), faults);
    Advanced advanced{std::move(instance)};
    Instance& shop = advanced.instance;
    FactFinder finder(shop, in_ticks(now, shop.decimals, limits::horizon).value(), plan, faults);
    actuals ? finder.add_actuals(*actuals) : finder.add_from_plan();
    faults.throw_if_any();
    const std::vector<Fixed> starting = std::move(finder).move_into(advanced);
    check_facts(shop, faults);
    fix_those_that_hold(shop, actuals ? starting : begun_setups(shop, plan));
    set_decimals(shop, least_decimals(shop));
    return advanced;
}

}  // namespace isleplan
