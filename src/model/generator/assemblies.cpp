#include "model/generator/assemblies.hpp"

#include <algorithm>

namespace isleplan {
namespace {

constexpr int largest_order = 6;

/// The part's first operation needs the component, and so does any other way to do that one.
void join(Instance& instance, PartId part, PartId component) {
    const OperationId first = instance.parts[part].first_operation;
    instance.operations[first].needs.push_back(component);
    for (const Choice& choice : instance.choices_of(part)) {
        if (choice.branches.front().front() == first)
            instance.operations[choice.branches.back().front()].needs.push_back(component);
    }
    instance.parts[component].due.reset();
    instance.parts[component].weight = 1;
}

}  // namespace

void add_assemblies(Instance& instance, Random& random) {
    instance.name += "-assemblies";
    for (PartId top = 0; top < instance.part_count();) {
        const PartId end = std::min(top + random.between(1, largest_order), instance.part_count());
        for (PartId component = top + 1; component < end; ++component)
            join(instance, random.between(top, component - 1), component);
        top = end;
    }
}

}  // namespace isleplan
