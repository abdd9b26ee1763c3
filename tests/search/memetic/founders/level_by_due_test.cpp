#include "search/memetic/founders/level_by_due.hpp"

#include <gtest/gtest.h>

#include <array>

#include "isleplan/model/builder.hpp"

namespace isleplan::memetic {
namespace {

/// Every second part is urgent, so taking the plants in turn would send all of those to one.
Instance twin_plants_with_urgent_parts() {
    InstanceSpec spec;
    spec.plants = {{"north", {"N1", "N2"}}, {"south", {"S1", "S2"}}};
    for (int part = 0; part < 8; ++part) {
        PartSpec& added = spec.parts.emplace_back();
        added.name = std::to_string(part);
        added.due = part % 2 == 0 ? 1 : 30;
        added.in_order = true;
        added.operations = {{"first", {{"N1", 10}, {"S1", 10}}}, {"second", {{"N2", 10}, {"S2", 10}}}};
    }
    return build_instance(spec);
}

TEST(LevelByDue, EachPlantGetsItsShareOfTheUrgentPartsAndKeepsThemWhole) {
    const Instance instance = twin_plants_with_urgent_parts();
    const Problem problem(instance, Objective::tardiness);
    const std::vector<MachineId> machine =
        machines_level_by_due(problem, Skipped(instance.operation_count()), Grain::parts, 2);
    std::array<int, 2> in_the_north{};
    for (PartId part = 0; part < instance.part_count(); ++part) {
        const OperationId first = instance.parts[part].first_operation;
        const PlantId plant = problem.timing().plant(machine[first]);
        EXPECT_EQ(problem.timing().plant(machine[first + 1]), plant);
        in_the_north.at(part % 2) += plant == 0 ? 1 : 0;
    }
    EXPECT_EQ(in_the_north, (std::array{2, 2}));
}

}  // namespace
}  // namespace isleplan::memetic
