#include "search/memetic/problem/presolve.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "model/assemblies/components.hpp"
#include "model/plans/plans.hpp"
#include "model/routes.hpp"
#include "model/timing.hpp"

namespace isleplan::memetic {
namespace {

/// A table is taken to matter if this many of its entries do not settle the question.
constexpr std::int64_t most_lookups = 20'000'000;
constexpr int most_horizon_rounds = 8;

Time earliest_end(const Instance& instance, const Operation& operation, Alternative alternative) {
    return instance.machines[alternative.machine].available_from +
           instance.parts[operation.part].lot * alternative.unit_time;
}

/// The horizon if each operation has only the alternatives that end by `limit`, and the one that ends first.
Time horizon_within(const Instance& instance, Time changes, Time limit) {
    Time ready = std::ranges::max(instance.parts, {}, &Part::release).release;
    Time work = 0;
    for (const Operation& operation : instance.operations) {
        const auto end_of = [&](Alternative one) { return earliest_end(instance, operation, one); };
        const Time latest = std::max(limit, end_of(std::ranges::min(operation.alternatives, {}, end_of)));
        Time slowest = 0;
        for (const Alternative alternative : operation.alternatives) {
            if (end_of(alternative) > latest) continue;
            slowest = std::max(slowest, alternative.unit_time);
            ready = std::max(ready, instance.machines[alternative.machine].available_from);
        }
        work += instance.parts[operation.part].lot * slowest;
    }
    return ready + changes + work;
}

/// An alternative never pays if it ends after the horizon of the others: it, and all that waits for it, would be done
/// sooner on those.
Time least_horizon(const Instance& instance) {
    const Time changes = longest_changes(instance);
    Time limit = 0;
    for (int round = 0; round < most_horizon_rounds; ++round) {
        const Time reached = horizon_within(instance, changes, limit);
        if (std::exchange(limit, reached) == reached) return limit;
    }
    return horizon(instance);
}

bool needs_a_worker(const Instance& instance) {
    const auto has_workers = [&](Alternative one) { return !instance.machines[one.machine].workers.empty(); };
    return std::ranges::any_of(instance.operations, [&](const Operation& operation) {
        return !operation.times_by_worker.empty() || std::ranges::any_of(operation.alternatives, has_workers);
    });
}

class Presolve {
public:
    /// `remainder` is null unless the instance is one.
    Presolve(const Instance& instance, Objective objective, const Remainder* remainder)
        : instance_(instance), objective_(objective) {
        Features& features = left_.features = features_of(instance, objective);
        features.add_if(Feature::facts, remainder != nullptr && remainder->has_facts());
        features.drop_if(Feature::unbroken, !features.has(Feature::calendars));
        features.drop_if(Feature::workers, !needs_a_worker(instance));
        features.drop_if(Feature::needs, !has_needs(instance));
        features.add_if(Feature::needs, remainder != nullptr && remainder->has_finished_components());
        features.drop_if(Feature::clock, true);
        features.drop_if(Feature::overdue, true);
        left_.counts_changes = remainder != nullptr && remainder->change_cost().each > 0;
        if (!features.has(Feature::facts) && !Remainder::is_needed(instance) && !left_.counts_changes) {
            left_.horizon = least_horizon(instance);
        } else {
            left_.horizon = remainder != nullptr ? remainder->horizon() : horizon(instance);
        }
    }

    Reduction run() && {
        reduce_machines();
        reduce_costs();
        reduce_setups();
        reduce_lags();
        measure_plans();
        measure_changes();
        measure_like_plants();
        return std::move(left_);
    }

private:
    void for_each_alternative(OperationId id, auto visit) const {
        const Operation& operation = instance_.operations[id];
        for (const Alternative alternative : operation.alternatives) {
            if (ends_by(instance_, operation, alternative, left_.horizon)) visit(alternative);
        }
    }

    void reduce_machines() {
        std::vector<bool> is_used(instance_.machines.size(), false);
        bool has_plant_choice = false;
        for (OperationId id = 0; id < instance_.operation_count(); ++id) {
            Alternative& quickest = quickest_.emplace_back(Alternative{none, 0});
            int count = 0;
            for_each_alternative(id, [&](Alternative alternative) {
                has_plant_choice |= count > 0 && plant_of(alternative) != plant_of(quickest);
                if (count++ == 0 || alternative.unit_time < quickest.unit_time) quickest = alternative;
                is_used[alternative.machine] = true;
            });
            left_.alternatives += count;
            is_open_.push_back(count > 1);
        }
        for (MachineId machine = 0; machine < instance_.machine_count(); ++machine) {
            if (is_used[machine]) left_.machines.push_back(machine);
        }
        left_.features.drop_if(Feature::machines, left_.machines.size() == 1);
        left_.features.drop_if(Feature::alternatives, left_.alternatives == instance_.operation_count());
        left_.features.drop_if(Feature::plant_choice, !has_plant_choice);
    }

    void reduce_costs() {
        if (is_weighted_sum(objective_)) {
            for (const Part& part : instance_.parts) {
                const PartCost cost = part_cost(part, objective_);
                left_.costs.push_back(cost.at(left_.horizon) > 0 ? cost : PartCost{});
            }
        }
        const bool costs_nothing = std::ranges::all_of(left_.costs, [](PartCost cost) { return cost.weight == 0; });
        left_.features.drop_if(Feature::weighted_sum, costs_nothing);
        left_.features.drop_if(Feature::due_dates, costs_nothing || objective_ != Objective::tardiness);
    }

    void reduce_setups() {
        if (!left_.features.has(Feature::setups) || left_.features.has(Feature::own_setups)) return;
        std::vector<std::vector<OperationId>> on_machine(instance_.machines.size());
        for (OperationId id = 0; id < instance_.operation_count(); ++id) {
            for_each_alternative(id, [&](Alternative alternative) { on_machine[alternative.machine].push_back(id); });
        }
        lookups_ = 0;
        const auto has_setup = [&](MachineId machine) { return may_need_setup(machine, on_machine[machine]); };
        left_.features.drop_if(Feature::setups, std::ranges::none_of(left_.machines, has_setup));
    }

    bool may_need_setup(MachineId machine, const std::vector<OperationId>& operations) {
        if (instance_.setup_table(machine).cells() == Table().cells()) return false;
        for (const OperationId next : operations) {
            if (instance_.setup(machine, none, next) > 0) return true;
            for (const OperationId before : operations) {
                if (before != next && instance_.setup(machine, before, next) > 0) return true;
            }
            if ((lookups_ += std::ssize(operations)) > most_lookups) return true;
        }
        return false;
    }

    /// Transport and overlap matter only between operations that can be neighbours in a route, and for components.
    void reduce_lags() {
        const Features stated = left_.features;
        bool transport = !stated.has(Feature::transport);
        bool overlap = !stated.has(Feature::overlap);
        lookups_ = 0;
        const auto look_between = [&](OperationId before, OperationId next) {
            const Part& part = instance_.part_of(next);
            for_each_alternative(before, [&](Alternative from) {
                for_each_alternative(next, [&](Alternative to) {
                    transport |= instance_.transport(from.machine, to.machine) > 0;
                    overlap |=
                        part.unit_load < part.lot && from.machine != to.machine && plant_of(from) == plant_of(to);
                    ++lookups_;
                });
            });
            return !(transport && overlap) && lookups_ <= most_lookups;
        };
        for (PartId part = 0; part < instance_.part_count() && for_each_neighbour(part, look_between);) ++part;
        left_.features.drop_if(Feature::transport,
                               !transport && lookups_ <= most_lookups && !stated.has(Feature::needs));
        left_.features.drop_if(Feature::overlap, !overlap && lookups_ <= most_lookups);
    }

    /// Calls `visit(before, next)` for all pairs that may follow each other in a route, as long as it returns true.
    bool for_each_neighbour(PartId id, auto visit) const {
        const Part& part = instance_.parts[id];
        const std::vector<OperationId> route = any_route(instance_, part);
        const bool is_fixed = instance_.choices_of(id).empty() && is_only_route(instance_, route);
        for (std::size_t next = 0; next < route.size(); ++next) {
            if (is_fixed && next > 0 && !visit(route[next - 1], route[next])) return false;
            for (std::size_t before = 0; !is_fixed && before < route.size(); ++before) {
                if (before != next && !visit(route[before], route[next])) return false;
            }
        }
        return true;
    }

    void measure_plans() {
        std::vector<Time> durations;
        for (OperationId id = 0; id < instance_.operation_count(); ++id) {
            durations.push_back(instance_.part_of(id).lot * quickest_[id].unit_time);
        }
        const ChoiceTree tree = choice_tree(instance_);
        const Skipped skipped = skipped_by(instance_, cheapest_picks(tree, durations));
        Time work = 0;
        for (const Part& part : instance_.parts) {
            const bool is_free = left_.features.has(Feature::free_routes) && !has_one_route(instance_, part);
            for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
                if (skipped[id]) continue;
                work += durations[id];
                ++left_.planned_count;
                if (is_open_[id] || is_free || !tree.is_certain(id)) ++left_.open_count;
            }
        }
        left_.mean_duration = std::max(1.0, static_cast<double>(work) / left_.planned_count);
    }

    /// The estimate is from the operations in their listed order, each on its quickest machine.
    void measure_changes() {
        const Features features = left_.features;
        const bool has_lags = features.has(Feature::transport) || features.has(Feature::overlap);
        std::vector<OperationId> last(instance_.machines.size(), none);
        const double share = 1.0 / instance_.operation_count();
        for (OperationId id = 0; id < instance_.operation_count(); ++id) {
            const Part& part = instance_.part_of(id);
            const MachineId machine = quickest_[id].machine;
            left_.mean_setup +=
                share * static_cast<double>(instance_.setup(machine, std::exchange(last[machine], id), id));
            left_.mean_lag += share * static_cast<double>(instance_.operations[id].wait);
            if (!has_lags || id == part.first_operation) continue;
            const Time lag = lags(instance_, part, quickest_[id - 1], quickest_[id]).never_dry;
            left_.mean_lag += share * static_cast<double>(std::abs(lag - part.lot * quickest_[id - 1].unit_time));
        }
    }

    void measure_like_plants() {
        if (!left_.features.has(Feature::plant_choice)) return;
        int alike = 0;
        for (const Part& part : instance_.parts) {
            if (!has_one_route(instance_, part)) continue;
            for (OperationId id = part.first_operation + 1; id < part.end_operation(); ++id) {
                const std::vector<PlantId> plants = plants_of(id);
                if (plants.size() > 1 && plants == plants_of(id - 1)) ++alike;
            }
        }
        left_.like_plants_share = alike / std::max<double>(instance_.operation_count() - instance_.part_count(), 1);
    }

    [[nodiscard]] std::vector<PlantId> plants_of(OperationId id) const {
        std::vector<PlantId> plants;
        for_each_alternative(id, [&](Alternative alternative) {
            if (plants.empty() || plants.back() != plant_of(alternative)) plants.push_back(plant_of(alternative));
        });
        return plants;
    }

    [[nodiscard]] PlantId plant_of(Alternative alternative) const {
        return instance_.machines[alternative.machine].plant;
    }

    const Instance& instance_;
    Objective objective_;
    Reduction left_;
    std::vector<Alternative> quickest_;  ///< By operation.
    std::vector<bool> is_open_;          ///< By operation, whether it has more than one machine.
    std::int64_t lookups_ = 0;
};

}  // namespace

bool ends_by(const Instance& instance, const Operation& operation, Alternative alternative, Time horizon) {
    return earliest_end(instance, operation, alternative) <= horizon;
}

Reduction presolve(const Instance& instance, Objective objective) {
    return Presolve(instance, objective, nullptr).run();
}

Reduction presolve(const Remainder& remainder) {
    return Presolve(remainder.instance(), remainder.objective(), &remainder).run();
}

}  // namespace isleplan::memetic
