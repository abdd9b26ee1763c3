#include "model/fixed/remainder.hpp"

#include <algorithm>
#include <utility>

#include "model/assemblies/components.hpp"
#include "model/routes.hpp"
#include "model/staffing.hpp"

namespace isleplan {
namespace {

bool has_times_between(const Table& table, int size) {
    for (int from = 0; from < (table.is_matrix() ? size : 1); ++from) {
        for (int to = 0; to < size; ++to) {
            if (from != to && table(from, to) > 0) return true;
        }
    }
    return false;
}

/// The hours that all machines in use share, if nothing else takes time and everything may pause. An operation of no
/// length rules that out too, since it would end when the next shift begins.
const Hours* only_hours(const Instance& instance, const MachineHours& hours) {
    const auto has_transport = [](const Plant& plant) {
        return has_times_between(plant.transport, plant.machine_count);
    };
    if (instance.unbroken_setups || std::ranges::any_of(instance.plants, has_transport) ||
        has_times_between(instance.plant_transport, static_cast<int>(instance.plants.size())))
        return nullptr;
    const Hours* shared = nullptr;
    for (const Operation& operation : instance.operations) {
        bool differs = operation.unbroken || operation.wait > 0;
        for_each_staffing(instance, operation, [&](Staffing one) {
            if (shared == nullptr) shared = &hours[one.machine];
            differs |= one.unit_time == 0 || shared != &hours[one.machine] || shared != &hours.of_setup(one);
        });
        if (differs) return nullptr;
    }
    return shared;
}

/// The parts in their order, but with each continuation right behind the part that it continues.
std::vector<PartId> continued_parts_together(const std::vector<PartId>& continuation) {
    std::vector<bool> continues(continuation.size(), false);
    for (const PartId part : continuation) {
        if (part != none) continues[part] = true;
    }
    std::vector<PartId> parts;
    for (PartId first = 0; first < std::ssize(continuation); ++first) {
        for (PartId part = continues[first] ? none : first; part != none; part = continuation[part])
            parts.push_back(part);
    }
    return parts;
}

}  // namespace

bool Remainder::is_needed(const Instance& source) {
    return !source.calendars.empty() || !source.fixed.empty() || source.now > 0 || !source.workers.empty() ||
           has_needs(source);
}

Remainder::Remainder(const Instance& source, Objective objective, ChangeCost change_cost)
    : source_(&source),
      source_objective_(objective),
      change_cost_(std::move(change_cost)),
      outset_(source),
      instance_(source),
      objective_(objective),
      horizon_(isleplan::horizon(source)),
      facts_(outset_.schedule().by_start()),
      from_source_(source.operations.size(), none),
      part_from_source_(source.parts.size(), none),
      least_makespan_(outset_.schedule().makespan()),
      facts_makespan_(least_makespan_) {
    if (has_facts() && is_weighted_sum(objective)) objective_ = Objective::tardiness;
    const ChoiceTree tree = choice_tree(source);
    const FixedPlans plans(source, tree);
    Skipped gone = plans.ruled_out();
    for (const OperationId fact : facts_) gone[fact] = true;
    const std::vector<bool> has_settled_plan =
        settle_optional_rests(plans.cheapest(source, tree, [](OperationId) { return 1; }), gone);
    add_parts(gone);
    add_choices(plans, has_settled_plan);
    add_machines();
    if (change_cost_.each > 0) add_forced_changes();
    if (change_cost_.each == 0 && !is_weighted_sum(objective)) count_in_open_time();
}

/// The searches cannot empty a route. So a part that may skip all that is left of it does so, or keeps its old plan if
/// that would cost changes. Returns for each part whether it is one of those.
std::vector<bool> Remainder::settle_optional_rests(const Skipped& optional, Skipped& gone) {
    const Skipped settled = change_cost_.each > 0 ? nearest_plans(*source_, change_cost_.places) : optional;
    std::vector<bool> is_settled;
    for (const Part& part : source_->parts) {
        bool is_needed = false;
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id)
            is_needed |= !gone[id] && !optional[id];
        for (OperationId id = part.first_operation; id < part.end_operation() && !is_needed; ++id) {
            skips_options_ |= !gone[id] && settled[id];
            gone[id] = gone[id] || settled[id];
        }
        is_settled.push_back(!is_needed);
    }
    return is_settled;
}

void Remainder::add_forced_changes() {
    for (OperationId id = 0; id < source_->operation_count(); ++id) {
        const bool is_dropped = from_source_[id] == none && source_->fixed_of(id) == nullptr;
        if (is_dropped && change_cost_.places[id].is_planned()) settled_cost_ += change_cost_.each;
    }
}

void Remainder::add_parts(const Skipped& gone) {
    instance_.parts.clear();
    instance_.operations.clear();
    instance_.fixed.clear();
    const std::vector<PartId> continuation = continuations(*source_, source_objective_);
    const std::vector<PartId> parts = continued_parts_together(continuation);
    for (const PartId part : parts) {
        for (OperationId id = source_->parts[part].first_operation; id < source_->parts[part].end_operation(); ++id) {
            if (gone[id]) continue;
            from_source_[id] = static_cast<OperationId>(in_source_.size());
            in_source_.push_back(id);
        }
    }
    std::vector<std::optional<Time>> facts_finish(source_->parts.size());
    for (const OperationId fact : facts_) {
        std::optional<Time>& finish = facts_finish[source_->operations[fact].part];
        finish = std::max(finish.value_or(0), outset_.schedule().bookings[fact].finish());
    }
    const std::vector<std::vector<OperationId>> predecessors = plan_predecessors(*source_, gone);
    for (PartId last = none; const PartId id : parts) {
        const OperationId first = instance_.operation_count();
        add_part(id, facts_finish[id]);
        for (OperationId own = first; own < instance_.operation_count(); ++own) {
            std::vector<OperationId>& after = instance_.operations[own].after = predecessors[in_source_[own]];
            for (OperationId& before : after) before = from_source_[before];
        }
        if (last != none && continuation[last] == id) join_last_parts(last, id);
        if (instance_.operation_count() > first) part_from_source_[id] = instance_.part_count() - 1;
        last = id;
    }
    renumber_needs();
}

/// They are these two parts of the source, though the first may have been joined to others.
void Remainder::join_last_parts(PartId first, PartId second) {
    Part joined = std::move(instance_.parts.back());
    instance_.parts.pop_back();
    for (OperationId id = joined.first_operation; id < joined.end_operation(); ++id) --instance_.operations[id].part;
    Operation& next = instance_.operations[from_source_[any_route(*source_, source_->parts[second]).front()]];
    next.after = {from_source_[any_route(*source_, source_->parts[first]).back()]};
    next.needs.clear();
    Part& part = instance_.parts.back();
    joined.release = part.release;
    joined.first_operation = part.first_operation;
    joined.operation_count += part.operation_count;
    part = std::move(joined);
}

void Remainder::renumber_needs() {
    for (Operation& operation : instance_.operations) {
        for (PartId& component : operation.needs) component = part_from_source_[component];
        has_finished_components_ |= std::erase(operation.needs, none) > 0;
    }
}

Lags Remainder::arrival_of_finished(OperationId operation, Staffing staffing) const {
    const OperationId id = in_source_[operation];
    Lags latest;
    for (const PartId component : source_->operations[id].needs) {
        if (part_from_source_[component] == none)
            latest = later_of(latest, outset_.arrival_of(component, id, staffing));
    }
    return latest;
}

/// A part is finished no sooner than its facts, so what it costs until then is settled.
void Remainder::add_part(PartId id, std::optional<Time> facts_finish) {
    const Part& whole = source_->parts[id];
    Part part = whole;
    part.first_operation = instance_.operation_count();
    for (OperationId operation = whole.first_operation; operation < whole.end_operation(); ++operation) {
        if (from_source_[operation] != none) add_operation(operation, facts_finish.has_value());
    }
    part.operation_count = instance_.operation_count() - part.first_operation;
    if (const PartCost cost = part_cost(whole, source_objective_); has_facts() && cost.weight > 0) {
        part.due = std::max(cost.due, facts_finish.value_or(cost.due));
        settled_cost_ += cost.at(*part.due);
    }
    // Behind facts, the release is only a bound on the arrivals.
    if (facts_finish) part.release = *facts_finish;
    for (OperationId operation = part.first_operation; facts_finish && operation < part.end_operation(); ++operation) {
        for (const auto& [machine, loads] : arrivals_[operation])
            part.release = std::min(part.release, outset_.hours()[machine].moment_at(loads.first_load));
    }
    if (part.operation_count > 0) instance_.parts.push_back(std::move(part));
}

void Remainder::add_operation(OperationId id, bool follows_facts) {
    Operation& operation = instance_.operations.emplace_back(source_->operations[id]);
    operation.part = instance_.part_count();
    if (const Fixed* fixed = source_->fixed_of(id)) {
        instance_.fixed.push_back({from_source_[id], fixed->machine, fixed->start, std::nullopt, fixed->worker});
        if (!operation.setups.empty()) operation.setups = {operation.own_setup(fixed->machine)};
        const Staffing only = staffing_of(*source_, id, *fixed);
        operation.alternatives = {{only.machine, only.unit_time}};
        operation.times_by_worker.assign(only.worker == none ? 0 : 1, only);
    }
    std::vector<Arrival>& arrivals = arrivals_.emplace_back();
    if (!follows_facts) return;
    for (const auto [machine, unit_time] : operation.alternatives)
        arrivals.push_back({machine, outset_.arrival(id, {machine, none, unit_time})});
}

void Remainder::add_choices(const FixedPlans& plans, const std::vector<bool>& has_settled_plan) {
    instance_.choices.clear();
    for (ChoiceId id = 0; id < source_->choice_count(); ++id) {
        if (has_settled_plan[source_->choices[id].part]) continue;
        Choice choice{source_->choices[id].name, none, {}};
        for (int branch = 0; branch < std::ssize(source_->choices[id].branches); ++branch) {
            if (!plans.allows(id, branch)) continue;
            std::vector<OperationId>& left = choice.branches.emplace_back();
            for (const OperationId operation : source_->choices[id].branches[branch]) {
                if (from_source_[operation] == none) continue;
                left.push_back(from_source_[operation]);
                choice.part = instance_.operations[left.back()].part;
            }
        }
        if (choice.part != none) instance_.choices.push_back(std::move(choice));
    }
}

/// The setup of a fixed operation may begin before now.
void Remainder::add_machines() {
    const Time now = instance_.fixed.empty() ? std::exchange(instance_.now, 0) : 0;
    for (MachineId id = 0; id < instance_.machine_count(); ++id) {
        Machine& machine = instance_.machines[id];
        machine.available_from = std::max(outset_.free(id), now);
        if (outset_.last_on(id) != none) machine.initial_family = source_->operations[outset_.last_on(id)].family;
    }
}

void Remainder::count_in_open_time() {
    const Hours* hours = only_hours(instance_, outset_.hours());
    if (hours == nullptr) return;
    counted_in_ = *hours;
    instance_.calendars.clear();
    const auto count = [&](Time& moment) { moment = counted_in_.open_before(moment); };
    for (Machine& machine : instance_.machines) count(machine.available_from);
    for (Part& part : instance_.parts) count(part.release);
    for (Fixed& fixed : instance_.fixed) count(fixed.start);
    count(instance_.now);
    count(least_makespan_);
}

Score Remainder::in_source(Score score) const {
    if (score == worst_score) return score;
    const Time makespan = std::max(facts_makespan_, counted_in_.moment_at(score.makespan - 1) + 1);
    return {score.value + settled_cost_ + (is_weighted_sum(objective_) ? 0 : makespan - score.makespan), makespan};
}

Score Remainder::from_source(Score score) const {
    if (score == worst_score) return score;
    const Time makespan = counted_in_.open_before(score.makespan);
    return {score.value - settled_cost_ + (is_weighted_sum(objective_) ? 0 : makespan - score.makespan), makespan};
}

Schedule Remainder::source_schedule(std::span<const OperationId> order, std::span<const MachineId> machine,
                                    std::span<const WorkerId> worker) const {
    std::vector<OperationId> source_order;
    std::vector<MachineId> source_machine(source_->operations.size(), none);
    for (const OperationId id : order) source_machine[source_order.emplace_back(in_source_[id])] = machine[id];
    std::vector<WorkerId> source_worker(worker.empty() ? 0 : source_machine.size(), none);
    for (OperationId id = 0; id < std::ssize(worker); ++id) source_worker[in_source_[id]] = worker[id];
    return earliest_schedule(*source_, outset_, source_order, source_machine, source_worker);
}

Schedule Remainder::from_source(const Schedule& schedule) const {
    Schedule own;
    for (const OperationId id : in_source_) own.bookings.push_back(schedule.bookings[id]);
    return own;
}

std::vector<OperationId> Remainder::order_in(const Schedule& schedule) const {
    std::vector<OperationId> order;
    for (const OperationId id : schedule.by_start()) {
        if (from_source_[id] != none) order.push_back(from_source_[id]);
    }
    return order;
}

}  // namespace isleplan
