#include <gtest/gtest.h>

#include "isleplan/model/checker.hpp"
#include "model/bounds/lower_bound.hpp"
#include "model/checker/timing_check.hpp"
#include "model/features.hpp"
#include "support/brute_force.hpp"
#include "support/random_factory.hpp"

namespace isleplan {
namespace {

using Messages = std::vector<std::string>;

/// No start is valid between that of the operation's predecessors and its own, as the checker judges.
void expect_earliest(const Instance& instance, const Schedule& schedule) {
    const MachineHours hours(instance);
    Schedule so_far{std::vector<Booking>(instance.operations.size())};
    std::vector<Time> last_on_machine(instance.machines.size(), 0);
    std::vector<Time> last_in_route(instance.parts.size(), 0);
    std::vector<Time> last_with(instance.workers.size(), 0);
    for (const OperationId id : schedule.by_start()) {
        const Booking& booked = schedule.bookings[id];
        const Time first =
            std::max({std::exchange(last_on_machine[booked.machine], booked.start),
                      std::exchange(last_in_route[instance.operations[id].part], booked.start),
                      booked.worker == none ? 0 : std::exchange(last_with[booked.worker], booked.start)});
        Booking& tried = so_far.bookings[id] = booked;
        for (tried.start = first; tried.start < booked.start && instance.fixed_of(id) == nullptr; ++tried.start) {
            tried.end = own_end(instance, hours, id, tried);
            ASSERT_FALSE(broken_timing(instance, hours, so_far).empty()) << id << " could start at " << tried.start;
        }
        tried = booked;
    }
}

TEST(Factory, EveryOrderGivesAValidScheduleWithinTheHorizon) {
    Features seen;
    for (std::uint64_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = test::random_factory(seed);
        const Schedule schedule = test::random_schedule(instance, seed);
        EXPECT_EQ(broken_rules(instance, schedule), Messages{});
        EXPECT_LE(schedule.makespan(), horizon(instance));
        seen = seen.with(features_of(instance, Objective::makespan));
    }
    using enum Feature;
    EXPECT_TRUE(Features({calendars, unbroken, own_setups, waits, facts, fixed_starts, now, overdue, workers, needs})
                    .are_within(seen));
}

TEST(Factory, EachStartIsTheEarliestForItsSequence) {
    for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const Instance instance = test::random_factory(seed, seed % 5 == 0 ? test::one_tiny_part : test::tiny);
        expect_earliest(instance, test::random_schedule(instance, seed));
    }
}

TEST(Factory, NoBoundIsAboveTheOptimum) {
    int met = 0;
    for (std::uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
        const Instance instance = test::random_factory(seed, seed % 5 == 0 ? test::one_tiny_part : test::tiny);
        for (const Objective objective : test::all_objectives) {
            SCOPED_TRACE(testing::Message() << seed << ' ' << objective_name(objective));
            const Score bound = score_lower_bound(instance, objective);
            const Score optimum = test::brute_force_optimum(instance, objective);
            EXPECT_LE(bound.value, optimum.value);
            EXPECT_LE(bound.makespan, optimum.makespan);
            met += bound == optimum ? 1 : 0;
        }
    }
    EXPECT_GT(met, 200);
}

TEST(Factory, TheLoadBoundCountsFromNow) {
    InstanceSpec spec{.plants = {{.name = "shop", .machines = {"left", "right"}}}, .now = 1000};
    spec.calendars = {{.machines = std::vector<std::string>{"left"}, .hours = {.closed = {{1000, 1020}}}}};
    for (const char* name : {"a", "b", "c", "d", "e", "f"})
        spec.parts.push_back({.name = name, .operations = {{.name = "cut", .times = {{"left", 10}, {"right", 10}}}}});
    EXPECT_EQ(score_lower_bound(build_instance(spec), Objective::makespan).makespan, 1040);
}

/// The run-dry rule leaps over loads, so it is held to a walk through all of them.
TEST(Factory, TheLoadThatBindsIsFoundAmongMany) {
    for (std::uint64_t seed = 0; seed < 500 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        Random random{seed};
        Instance instance;
        instance.machines.resize(2);
        instance.calendars = {test::random_calendar(random, 2), test::random_calendar(random, 2)};
        const MachineHours hours(instance);
        if (hours[0].longest_stretch() == 0) continue;
        const Part part{.name = {}, .lot = random.between(5, 300), .unit_load = random.between(1, 4)};
        const Time sent = random.between(1, 3);
        const Time used = random.between(0, 4);
        const Time start = random.below(50);
        const Time lag = random.below(9);
        Time never_dry = 0;
        for (Time ahead = 0; ahead < part.lot; ahead += part.unit_load) {
            const Time left = work_done(hours[0], start, std::min(ahead + part.unit_load, part.lot) * sent);
            never_dry = std::max(never_dry, hours[1].open_before(left + lag) - ahead * used);
        }
        EXPECT_EQ(
            arrival_in_loads(hours[0], start, lot_work(part, sent), hours[1], lot_work(part, used), lag).never_dry,
            never_dry);
    }
}

}  // namespace
}  // namespace isleplan
