#include <gtest/gtest.h>

#include "model/building/validation.hpp"
#include "model/replanning/comparison.hpp"
#include "model/replanning/facts.hpp"
#include "model/replanning/mend.hpp"
#include "support/old_plans.hpp"
#include "support/random_factory.hpp"

namespace isleplan {
namespace {

using Messages = std::vector<std::string>;

Decimal any_later_moment(const Instance& instance, const Schedule& schedule, Random& random) {
    return instance.in_units(instance.now +
                             random.between<Time>(0, std::max<Time>(schedule.makespan() - instance.now, 1)));
}

TEST(Replanning, AnUnchangedShopKeepsItsPlan) {
    int begun_setups = 0;
    for (std::uint64_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        const Instance shop = test::random_factory(seed, {.parts = 6});
        // A fixed start may have held only with some free operation ahead of it, and is then refused.
        if (!std::ranges::all_of(shop.fixed, [&](const Fixed& fixed) { return shop.is_fact(fixed); })) continue;
        const Schedule old = test::random_schedule(shop, seed);
        const OldPlan plan = test::plan_of(shop, old);
        Random random{seed};
        const Decimal now = any_later_moment(shop, old, random);
        const auto [later, warnings] = advanced_to(shop, now, plan, std::nullopt, "plan");
        validate(later);
        EXPECT_EQ(warnings, Messages{});
        EXPECT_EQ(shop_differences(later, plan), "");
        EXPECT_EQ(advanced_to(later, now, plan, std::nullopt, "plan").instance, later);
        const Schedule mended = mended_schedule(later, plan);
        ASSERT_EQ(broken_rules(later, mended), Messages{});
        for (const Fixed& fixed : later.fixed)
            begun_setups += !later.is_fact(fixed) && shop.fixed_of(fixed.operation) == nullptr ? 1 : 0;
        if (shop.setup_mode == SetupMode::detached) continue;
        EXPECT_EQ(plan_changes(later, plan, mended).operations.size(), 0);
        for (OperationId id = 0; id < shop.operation_count(); ++id)
            EXPECT_FALSE(is_before(shop.in_units(old.bookings[id].end), later.in_units(mended.bookings[id].end)));
    }
    EXPECT_GT(begun_setups, 50);
}

/// The plan loses a part, which is then new, and names a machine that is gone. Another machine breaks down.
TEST(Replanning, AChangedShopGetsAValidScheduleWithOnlyForcedChanges) {
    for (std::uint64_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        Instance shop = test::random_factory(seed, {.parts = 6});
        if (!shop.fixed.empty()) continue;
        const Schedule old = test::random_schedule(shop, seed);
        Random random{seed};
        const Decimal now = any_later_moment(shop, old, random);
        std::vector<ScheduleRow> rows = test::rows_of(shop, old);
        const std::string new_part = shop.part_of(old.by_start().back()).name;
        const std::string lost_machine = random.one_of(shop.machines).name;
        std::erase_if(rows, [&](const ScheduleRow& row) { return row.part == new_part && row.start >= now.ticks; });
        for (ScheduleRow& row : rows) row.machine = row.machine == lost_machine ? "sold" : row.machine;
        shop.calendars.push_back(
            {std::vector{random.below(shop.machine_count())}, {.closed = {{now.ticks, now.ticks + 40}}}});
        const OldPlan plan = match_old_plan(shop, rows);
        const Instance later = advanced_to(shop, now, plan, std::nullopt, "plan").instance;
        validate(later);
        const Schedule mended = mended_schedule(later, plan);
        ASSERT_EQ(broken_rules(later, mended), Messages{});
        if (!std::ranges::all_of(later.fixed, [&](const Fixed& fixed) { return later.is_fact(fixed); })) continue;
        for (const MovedOperation& moved : plan_changes(later, plan, mended).operations)
            EXPECT_EQ(moved.old_machine, "sold");
    }
}

TEST(Replanning, WhoeverOvertakesIsTheChange) {
    InstanceSpec spec{.plants = {{.name = "shop", .machines = {"a", "b"}}}};
    for (const char* name : {"p", "q", "r"})
        spec.parts.push_back({.name = name, .operations = {{.name = "cut", .times = {{"a", 2}, {"b", 2}}}}});
    const Instance shop = build_instance(spec);
    const auto schedule = [&](std::vector<OperationId> order, std::vector<MachineId> machines) {
        return earliest_schedule(shop, order, machines);
    };
    const OldPlan plan = test::plan_of(shop, schedule({0, 1, 2}, {0, 0, 0}));
    const auto moved = [&](const Schedule& now) {
        std::vector<std::pair<OperationId, OperationId>> pairs;
        for (const MovedOperation& one : moved_operations(shop, plan.places, now))
            pairs.emplace_back(one.operation, one.overtakes);
        return pairs;
    };
    using Pairs = std::vector<std::pair<OperationId, OperationId>>;
    EXPECT_EQ(moved(schedule({2, 0, 1}, {0, 0, 0})), (Pairs{{2, 0}}));
    EXPECT_EQ(moved(schedule({1, 2, 0}, {0, 0, 0})), (Pairs{{1, 0}, {2, 0}}));
    EXPECT_EQ(moved(schedule({1, 2, 0}, {1, 0, 0})), (Pairs{{0, none}}));
}

}  // namespace
}  // namespace isleplan
