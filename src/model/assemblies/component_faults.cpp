#include "model/assemblies/component_faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "model/assemblies/components.hpp"
#include "model/text/places.hpp"

namespace isleplan {
namespace {

void check_cycle_of_components(const Instance& instance, Faults& faults) {
    constexpr std::size_t most_names = 20;
    const std::vector<PartId> cycle = components_first(instance).cycle;
    if (cycle.empty()) return;
    std::vector<std::string> names;
    for (const PartId part : cycle) names.push_back(in_quotes(instance.parts[part].name));
    if (names.size() > most_names) {
        names.erase(names.begin() + most_names, names.end() - 1);
        names[most_names - 1] = "...";
    }
    faults.add(fmt::format("parts[{}]", cycle.front()),
               fmt::format("the components form a cycle: {}", fmt::join(names, " needs ")));
}

}  // namespace

void validate_components(const Instance& instance, Faults& faults) {
    for (PartId id = 0; id < instance.part_count(); ++id) {
        const std::int64_t share = instance.parts[id].hand_over;
        if (share > 0 && share <= whole_share) continue;
        faults.add(fmt::format("parts[{}].hand_over", id),
                   fmt::format("found {}, expected a share above 0 and up to 1", Decimal{share, most_decimals}.text()));
    }
    if (!has_needs(instance)) return;
    std::vector<OperationId> last_user(instance.parts.size(), none);
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const auto place = [&] { return operation_place(instance, id) + ".needs"; };
        for (const PartId part : instance.operations[id].needs) {
            if (part < 0 || part >= instance.part_count())
                faults.fail(place(), fmt::format("there is no part {}", part));
            if (std::exchange(last_user[part], id) == id)
                faults.add(place(), fmt::format("duplicate name {}", in_quotes(instance.parts[part].name)));
        }
    }
    check_cycle_of_components(instance, faults);
}

}  // namespace isleplan
