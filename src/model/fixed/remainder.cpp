#include "model/fixed/remainder.hpp"

#include <algorithm>
#include <utility>

#include "model/limits.hpp"

namespace isleplan {
namespace {

/// The operations that are left out when each part takes its allowed plan of fewest operations.
Skipped fewest_operations(const Instance& source, const ChoiceTree& tree, const FixedPlans& plans) {
    constexpr std::int64_t decisive = 2 * limits::operations_per_part;
    std::vector<std::int64_t> cost;
    for (OperationId id = 0; id < source.operation_count(); ++id) {
        cost.push_back(source.fixed_of(id) != nullptr ? -decisive : plans.ruled_out()[id] ? decisive * decisive : 1);
    }
    return skipped_by(source, cheapest_picks(tree, cost));
}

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
        if (operation.unbroken || operation.wait > 0) return nullptr;
        for (const auto [machine, unit_time] : operation.alternatives) {
            if (unit_time == 0 || (shared != nullptr && shared != &hours[machine])) return nullptr;
            shared = &hours[machine];
        }
    }
    return shared;
}

}  // namespace

bool Remainder::is_needed(const Instance& source) {
    return !source.calendars.empty() || !source.fixed.empty() || source.now > 0;
}

Remainder::Remainder(const Instance& source, Objective objective)
    : source_(&source),
      source_objective_(objective),
      outset_(source),
      instance_(source),
      objective_(objective),
      horizon_(isleplan::horizon(source)),
      facts_(outset_.schedule().by_start()),
      from_source_(source.operations.size(), none),
      least_makespan_(outset_.schedule().makespan()),
      facts_makespan_(least_makespan_) {
    if (has_facts() && is_weighted_sum(objective)) objective_ = Objective::tardiness;
    const ChoiceTree tree = choice_tree(source);
    const FixedPlans plans(source, tree);
    Skipped gone = plans.ruled_out();
    for (const OperationId fact : facts_) gone[fact] = true;
    const Skipped optional = fewest_operations(source, tree, plans);
    for (const Part& part : source.parts) {
        bool is_needed = false;
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id)
            is_needed |= !gone[id] && !optional[id];
        for (OperationId id = part.first_operation; id < part.end_operation() && !is_needed; ++id) {
            skips_options_ |= !gone[id];
            gone[id] = true;
        }
    }
    add_parts(gone);
    add_choices(plans);
    add_machines();
    if (!is_weighted_sum(objective)) count_in_open_time();
}

void Remainder::add_parts(const Skipped& gone) {
    instance_.parts.clear();
    instance_.operations.clear();
    instance_.fixed.clear();
    for (OperationId id = 0; id < source_->operation_count(); ++id) {
        if (gone[id]) continue;
        from_source_[id] = static_cast<OperationId>(in_source_.size());
        in_source_.push_back(id);
    }
    std::vector<std::optional<Time>> facts_finish(source_->parts.size());
    for (const OperationId fact : facts_) {
        std::optional<Time>& finish = facts_finish[source_->operations[fact].part];
        finish = std::max(finish.value_or(0), outset_.schedule().bookings[fact].finish());
    }
    for (PartId id = 0; id < source_->part_count(); ++id) add_part(id, facts_finish[id]);
    const std::vector<std::vector<OperationId>> predecessors = plan_predecessors(*source_, gone);
    for (OperationId id = 0; id < instance_.operation_count(); ++id) {
        std::vector<OperationId>& after = instance_.operations[id].after = predecessors[in_source_[id]];
        for (OperationId& before : after) before = from_source_[before];
    }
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
        facts_cost_ += cost.at(*part.due);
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
        instance_.fixed.push_back({from_source_[id], fixed->machine, fixed->start});
        if (!operation.setups.empty()) operation.setups = {operation.own_setup(fixed->machine)};
        operation.alternatives = {*operation.on(fixed->machine)};
    }
    std::vector<Arrival>& arrivals = arrivals_.emplace_back();
    if (!follows_facts) return;
    for (const Alternative one : operation.alternatives) arrivals.push_back({one.machine, outset_.arrival(id, one)});
}

void Remainder::add_choices(const FixedPlans& plans) {
    instance_.choices.clear();
    for (ChoiceId id = 0; id < source_->choice_count(); ++id) {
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
    return {is_weighted_sum(objective_) ? score.value + facts_cost_ : makespan, makespan};
}

Score Remainder::from_source(Score score) const {
    if (score == worst_score) return score;
    const Time makespan = counted_in_.open_before(score.makespan);
    return {is_weighted_sum(objective_) ? score.value - facts_cost_ : makespan, makespan};
}

Schedule Remainder::source_schedule(std::span<const OperationId> order, std::span<const MachineId> machine) const {
    std::vector<OperationId> source_order;
    std::vector<MachineId> source_machine(source_->operations.size(), none);
    for (const OperationId id : order) source_machine[source_order.emplace_back(in_source_[id])] = machine[id];
    return earliest_schedule(*source_, outset_, source_order, source_machine);
}

std::vector<OperationId> Remainder::order_in(const Schedule& schedule) const {
    std::vector<OperationId> order;
    for (const OperationId id : schedule.by_start()) {
        if (from_source_[id] != none) order.push_back(from_source_[id]);
    }
    return order;
}

}  // namespace isleplan
