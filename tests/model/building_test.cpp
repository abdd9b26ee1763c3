// The three ways to an instance in code: by names, by hand, and from the generator.

#include <gmock/gmock.h>

#include <functional>

#include "isleplan/model/builder.hpp"
#include "isleplan/model/generator.hpp"
#include "model/building/validation.hpp"
#include "model/limits.hpp"
#include "support/input_faults.hpp"
#include "support/random_instance.hpp"

namespace isleplan {
namespace {

using test::fault_of;
using test::Says;
using testing::AllOf;
using testing::ElementsAre;
using testing::Ge;
using testing::Le;

InstanceSpec two_plants() {
    return {
        .unit_load = 12,
        .plants = {{.name = "dock", .machines = {"laser", "brake"}, .transport = {{0, 4}, {9, 0}}},
                   {.name = "ridge", .machines = {"punch"}}},
        .plant_transport = 80,
        .parts = {{.name = "panel",
                   .lot = 60,
                   .operations = {{.name = "trim", .times = {{"punch", 3}, {"laser", 2}}},
                                  {.name = "fold", .times = {{"brake", 6}, {"punch", 11}}, .after = {"trim"}}}}},
        .setup = {.times = {{0, 13}, {29, 0}}, .by_machine = {{"brake", 9}}},
    };
}

TEST(Builder, TurnsNamesIntoPlaces) {
    const Instance instance = build_instance(two_plants());
    EXPECT_EQ(instance.parts[0], (Part{"panel", 60, 12, 0, 0, 2}));
    EXPECT_THAT(instance.operations[0].alternatives, ElementsAre(Alternative{0, 2}, Alternative{2, 3}));
    EXPECT_THAT(instance.operations[1].after, ElementsAre(0));
    EXPECT_EQ(instance.transport(1, 0), 9);
    EXPECT_EQ(instance.transport(1, 2), 80);
    EXPECT_EQ(instance.setup(2, 1, 0), 29);
    EXPECT_EQ(instance.setup(1, 1, 0), 9);
}

TEST(Builder, RefusesAMachineGivenTwice) {
    InstanceSpec spec = two_plants();
    spec.parts[0].operations[0].times.emplace_back("laser", 1);
    EXPECT_THAT(fault_of([&] { return build_instance(spec); }), Says("parts[0].operations[0].times", "each once"));
}

TEST(Validation, AcceptsRandomInstances) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) EXPECT_NO_THROW(validate(test::random_instance(seed))) << seed;
}

TEST(Validation, RefusesPlacesThatPointNowhere) {
    const auto fault = [](const std::function<void(Instance&)>& spoil) {
        Instance instance = build_instance(two_plants());
        spoil(instance);
        return fault_of([&] { validate(instance, "shop"); });
    };
    EXPECT_THAT(fault([](Instance& it) { it = {}; }), Says("shop: plants", "no plant", "no part"));
    EXPECT_THAT(fault([](Instance& it) { it.machines[1].plant = 1; }), Says("range of machines"));
    EXPECT_THAT(fault([](Instance& it) { it.parts[0].operation_count = 3; }), Says("range of operations"));
    EXPECT_THAT(fault([](Instance& it) { it.operations[0].family = 2; }), Says("no family 2"));
    EXPECT_THAT(fault([](Instance& it) { it.operations[0].after = {7}; }), Says("no operation 7"));
    EXPECT_THAT(fault([](Instance& it) { it.operations[0].after = {0}; }), Says(R"(cycle: "trim" -> "trim")"));
    EXPECT_THAT(fault([](Instance& it) { it.operations[0].alternatives[1].machine = 3; }), Says("machines of the"));
    EXPECT_THAT(fault([](Instance& it) { it.setup_times = Table(2, {1, 2, 3}); }), Says("setup.times", "2 rows of 2"));
    EXPECT_THAT(fault([](Instance& it) { it.parts[0].unit_load = 0; }), Says("parts[0].unit_load", "1 or more"));
}

TEST(Validation, RefusesTextThatIsNotUtf8) {
    Instance instance = build_instance(two_plants());
    instance.name = instance.note = instance.plants[0].name = instance.machines[1].name = instance.parts[0].name =
        instance.operations[0].name = instance.families[1] = "caf\xe9";
    EXPECT_THAT(fault_of([&] { validate(instance); }),
                Says("name: found the byte 0xe9, expected text in UTF-8", "note: found", "plants[0]: found",
                     "machines[1]: found", "parts[0]: found", "operations[0]: found", "families[1]: found"));
}

TEST(Validation, TakesAHorizonOfExactlyTheLimit) {
    InstanceSpec spec{.plants = {{.name = "P", .machines = {"M"}}},
                      .parts = {{.name = "A", .lot = 2, .operations = {{"a", {{"M", limits::horizon / 2}}}}}}};
    EXPECT_NO_THROW(static_cast<void>(build_instance(spec)));
    spec.parts[0].release = 1;
    EXPECT_THAT(fault_of([&] { return build_instance(spec); }), Says("horizon", "coarser"));
}

TEST(Validation, FollowsTheLongestRouteAndRefusesALongerOne) {
    InstanceSpec spec{.plants = {{.name = "P", .machines = {"M"}}}, .parts = {{.name = "A"}}};
    std::vector<OperationSpec>& route = spec.parts[0].operations;
    for (int id = 0; id < limits::operations_per_part; ++id) {
        route.push_back({std::to_string(id), {{"M", 1}}, {std::to_string(id + 1)}});
    }
    route.back().after.clear();
    EXPECT_EQ(build_instance(spec).operation_count(), limits::operations_per_part);
    route.push_back({"one more", {{"M", 1}}});
    EXPECT_THAT(fault_of([&] { return build_instance(spec); }), Says("10001 operations in one part", "limit is 10000"));
}

TEST(Generator, TakesTheSizesOfThePapersTable7ByDefault) {
    const std::vector<std::array<int, 4>> sizes{{5, 21, 6, 21},  {10, 43, 6, 43},    {15, 64, 9, 64},
                                                {20, 86, 9, 86}, {50, 215, 15, 215}, {200, 860, 30, 60}};
    for (const auto& [parts, operations, machines, families] : sizes) {
        const Instance instance = generate_instance({.parts = parts});
        EXPECT_EQ(instance.operation_count(), operations);
        EXPECT_EQ(instance.machine_count(), machines);
        EXPECT_EQ(std::ssize(instance.families), families);
    }
}

TEST(Generator, DrawsFromTheDocumentedRanges) {
    const Instance instance = generate_instance({.parts = 2000});
    int pairs = 0;
    for (const Part& part : instance.parts) {
        ASSERT_THAT(part.operation_count, AllOf(Ge(3), Le(6)));
        ASSERT_THAT(part.lot, testing::AnyOf(30, 40, 50, 60, 70));
        pairs += part.operation_count * (part.operation_count - 1) / 2;
    }
    double arcs = 0;
    for (const Operation& operation : instance.operations) {
        ASSERT_THAT(std::ssize(operation.alternatives), AllOf(Ge(2), Le(4)));
        for (const Alternative& way : operation.alternatives) ASSERT_THAT(way.unit_time, AllOf(Ge(3), Le(15)));
        arcs += static_cast<double>(operation.after.size());
    }
    EXPECT_NEAR(arcs / pairs, 0.45, 0.02);
    EXPECT_EQ(instance.setup_times.longest(), 49);
    EXPECT_THAT(instance.plants[0].transport.cells(), ElementsAre(0, 5, 6, 5, 0, 7, 6, 7, 0));
}

TEST(Generator, GivesValidInstancesOfTheSizesAskedFor) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        Random random{seed};
        const int parts = random.between(1, 9);
        const GeneratorSettings settings{
            parts, random.between(parts, 9 * parts), random.between(1, 3), random.between(1, 5), random.between(1, 4),
            seed};
        const Instance instance = generate_instance(settings);
        ASSERT_NO_THROW(validate(instance)) << seed;
        ASSERT_EQ(instance.operation_count(), settings.operations);
        ASSERT_EQ(instance.machine_count(), *settings.plants * settings.machines_per_plant);
    }
}

TEST(Generator, GivesEachShapeAtAnySize) {
    for (const std::string& shape : shape_names()) {
        for (const int parts : {1, 7, 300}) {
            const Instance instance =
                generate_instance({.parts = parts, .plants = 2 + parts % 4, .due_factor = 1.2, .shape = shape});
            ASSERT_NO_THROW(validate(instance)) << shape;
            EXPECT_EQ(instance.part_count(), parts);
            EXPECT_EQ(std::ssize(instance.plants), 2 + parts % 4);
            EXPECT_TRUE(instance.parts.back().due);
        }
    }
}

TEST(Generator, MarksEachShapeAsDocumented) {
    const auto of_shape = [](const char* shape) { return generate_instance({.parts = 50, .shape = shape}); };
    EXPECT_EQ(of_shape("far-twins").plant_transport, Table(900));
    EXPECT_EQ(of_shape("far-twins").machine_count(), 18);
    EXPECT_THAT(of_shape("campaigns").setup_times(0, 1), AllOf(Ge(150), Le(450)));
    EXPECT_EQ(of_shape("streaming").parts[0].unit_load, 1);
    const Instance stages = of_shape("stages");
    for (OperationId id = 0; id < stages.operation_count(); ++id) {
        const bool is_first = id == stages.part_of(id).first_operation;
        EXPECT_EQ(stages.operations[id].alternatives.size(), is_first ? 2 : 3);
        for (const Alternative way : stages.operations[id].alternatives)
            EXPECT_EQ(stages.machines[way.machine].plant == 0, is_first);
    }
}

TEST(Generator, GivesTwoWorkersToThreeMachines) {
    const Instance plain = generate_instance({.parts = 30, .plants = 40, .machines_per_plant = 4, .calendars = true});
    const Instance staffed =
        generate_instance({.parts = 30, .plants = 40, .machines_per_plant = 4, .calendars = true, .workers = true});
    EXPECT_EQ(staffed.operations, plain.operations);
    EXPECT_EQ(staffed.worker_count(), 40 * 3);
    std::size_t posts = 0;
    for (const Machine& machine : staffed.machines) {
        ASSERT_THAT(machine.workers.size(), AllOf(Ge(1), Le(2)));
        posts += machine.workers.size();
    }
    EXPECT_EQ(posts, 40 * (3 + 2 + 1));
    EXPECT_THAT(std::ranges::count(staffed.machines, true, &Machine::unattended), AllOf(Ge(10), Le(40)));
    EXPECT_THAT(staffed.calendars.size() - plain.calendars.size(), AllOf(Ge(10), Le(40)));
}

TEST(Generator, JoinsPartsIntoOrdersOfUpToSix) {
    const Instance instance = generate_instance({.parts = 300, .due_factor = 1, .choices = 0.5, .assemblies = true});
    ASSERT_NO_THROW(validate(instance));
    std::vector<int> sizes(instance.parts.size(), 1);
    for (PartId part = instance.part_count() - 1; part >= 0; --part) {
        const OperationId first = instance.parts[part].first_operation;
        for (const PartId component : instance.operations[first].needs) {
            EXPECT_FALSE(instance.parts[component].due);
            sizes[part] += std::exchange(sizes[component], 0);
        }
        for (const Choice& choice : instance.choices_of(part)) {
            EXPECT_EQ(instance.operations[choice.branches[0][0]].needs,
                      instance.operations[choice.branches[1][0]].needs);
        }
    }
    EXPECT_EQ(std::ranges::max(sizes), 6);
    for (PartId part = 0; part < instance.part_count(); ++part)
        EXPECT_EQ(instance.parts[part].due.has_value(), sizes[part] > 0);
}

TEST(Generator, DependsOnTheSeedAlone) {
    EXPECT_EQ(generate_instance({.seed = 7}), generate_instance({.seed = 7}));
    EXPECT_NE(generate_instance({.seed = 7}).operations, generate_instance({.seed = 8}).operations);
}

TEST(Generator, RefusesSizesOutOfRange) {
    const auto fault = [](GeneratorSettings settings) { return fault_of([&] { return generate_instance(settings); }); };
    EXPECT_THAT(fault({.parts = -1}), Says("--parts: found -1"));
    EXPECT_THAT(fault({.parts = 5, .operations = 4, .plants = 0}), Says("--operations: found 4", "--plants: found 0"));
    EXPECT_THAT(fault({.plants = 5000, .machines_per_plant = 3}), Says("--machines-per-plant", "1 to 2"));
    EXPECT_THAT(fault({.shape = "round"}), Says("--shape", "far-twins, campaigns"));
    EXPECT_THAT(fault({.operations = 9, .plants = 1, .shape = "stages"}), Says("--operations", "--plants: found 1"));
    EXPECT_THAT(fault({.families = 100'000}), Says("limit is 100000000"));
}

TEST(Faults, StopAtTwenty) {
    Faults faults("file");
    const std::string message = fault_of([&] {
        for (int line = 1; line < 1000; ++line) faults.add(line, "wrong");
    });
    EXPECT_THAT(message, testing::EndsWith("file: line 20: wrong\nfile: more faults follow"));
}

TEST(DidYouMean, OffersOnlyNearWords) {
    const std::vector<std::string> known{"seed", "population", "time-limit", "migration-interval"};
    EXPECT_EQ(did_you_mean("populaton", known), R"(; did you mean "population"?)");
    EXPECT_THAT(did_you_mean("sede", known), Says("seed"));
    EXPECT_THAT(did_you_mean("TIME_LIMIT", known), Says("time-limit"));
    EXPECT_THAT(did_you_mean("migration", known), Says("migration-interval"));
    EXPECT_EQ(did_you_mean("colour", known), "");
}

TEST(InQuotes, EscapesControlsAndCutsBetweenCharacters) {
    EXPECT_EQ(in_quotes("a\x1b"), R"("a\u001b")");
    EXPECT_EQ(in_quotes(std::string(79, 'a') + "선반"), '"' + std::string(79, 'a') + "...\"");
}

}  // namespace
}  // namespace isleplan
