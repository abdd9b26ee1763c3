#include "search/memetic/problem/problem.hpp"

#include <utility>

#include "model/assemblies/components.hpp"

namespace isleplan::memetic {
namespace {

double mean_weight_of(std::span<const PartCost> costs) {
    double sum = 0;
    int weighted = 0;
    for (const PartCost cost : costs) {
        sum += static_cast<double>(cost.weight);
        weighted += cost.weight > 0 ? 1 : 0;
    }
    return weighted > 0 ? sum / weighted : 1;
}

std::vector<PartId> products_of_parts(const Instance& instance) {
    std::vector<PartId> products(instance.parts.size(), none);
    const std::vector<PartId> parts = components_first(instance).parts;
    for (auto id = parts.rbegin(); id != parts.rend(); ++id) {
        if (products[*id] == none) products[*id] = *id;
        const Part& part = instance.parts[*id];
        for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation) {
            for (const PartId component : instance.operations[operation].needs) products[component] = products[*id];
        }
    }
    return products;
}

}  // namespace

Problem::Problem(const Instance& instance, Objective objective)
    : Problem(instance, nullptr, presolve(instance, objective)) {}

Problem::Problem(const Remainder& remainder) : Problem(remainder.instance(), &remainder, presolve(remainder)) {}

Problem::Problem(const Instance& instance, const Remainder* remainder, Reduction reduction)
    : instance_(&instance),
      remainder_(remainder),
      reduction_(std::move(reduction)),
      timing_(instance, remainder, reduction_),
      choices_(choice_tree(instance)),
      successors_(successor_lists(instance)),
      ancestors_(instance),
      products_(products_of_parts(instance)),
      mean_weight_(mean_weight_of(reduction_.costs)) {
    modes_.reserve(reduction_.alternatives);
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) add_modes(operation);
    for (const Choice& choice : instance.choices) named_.push_back(isleplan::named_by(choice));
}

void Problem::add_modes(OperationId operation) {
    const Operation& source = instance_->operations[operation];
    const std::vector<MachineId>& machines = reduction_.machines;
    for (const Alternative alternative : source.alternatives) {
        if (!ends_by(*instance_, source, alternative, reduction_.horizon)) continue;
        const auto machine =
            static_cast<MachineId>(std::ranges::lower_bound(machines, alternative.machine) - machines.begin());
        modes_.push_back(timing_.mode(operation, alternative, machine));
    }
    part_.push_back(source.part);
    first_mode_.push_back(static_cast<int>(modes_.size()));
    least_duration_.push_back(std::ranges::min(modes(operation), {}, &Mode::duration).duration);
}

}  // namespace isleplan::memetic
