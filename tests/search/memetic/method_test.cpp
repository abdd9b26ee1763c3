#include "search/memetic/method.hpp"

#include <gtest/gtest.h>

#include <functional>

#include "isleplan/model/checker.hpp"
#include "isleplan/model/generator.hpp"
#include "model/bounds/lower_bound.hpp"
#include "support/evolved.hpp"
#include "support/job_shop_spec.hpp"

namespace isleplan::memetic {
namespace {

using Change = std::function<void(InstanceSpec&)>;

/// Each leaves a shop nearly a job shop.
const std::vector<Change> small_changes{
    [](InstanceSpec& spec) {
        spec.parts[0].operations[0].times = {{"M0", 40}, {"M1", 60}};
    },
    [](InstanceSpec& spec) { spec.setup.times = 1; },
    [](InstanceSpec& spec) { spec.plants[0].transport = 1; },
    [](InstanceSpec& spec) {
        spec.parts[0].choices = {{"", {{spec.parts[0].operations[1].name}, {spec.parts[0].operations[2].name}}}};
    },
    [](InstanceSpec& spec) {
        spec.parts[0].operations.resize(3);
        spec.parts[0].in_order = false;
    },
    [](InstanceSpec& spec) {
        spec.decimals = 6;
        for (PartSpec& part : spec.parts) {
            for (OperationSpec& operation : part.operations) operation.times[0].second *= 1'000'000;
        }
        ++spec.parts[0].operations[0].times[0].second;
    }};

Instance changed(int parts, int machines, const Change& change) {
    InstanceSpec spec = test::job_shop_spec(parts, machines);
    change(spec);
    return build_instance(spec);
}

Kernel kernel_for(const Instance& instance, Objective objective = Objective::makespan) {
    return choose_method(presolve(instance, objective)).kernel;
}

/// Returns the best scores of the founders and of generation `last`, whose members must all be sound.
std::pair<Score, Score> expect_sound_search(const Instance& instance, Objective objective, int last, int threads = 2) {
    const auto search = make_search(instance, defaults_of(Algorithm::memetic, instance, objective).settings,
                                    score_lower_bound(instance, objective), threads);
    Island island = test::evolved(*search, 0);
    const Score founders = island.best.score;
    while (island.generation < last) search->advance(std::array{&island}, test::never);
    for (const Individual& member : island.population) {
        const Schedule schedule = search->schedule(member);
        EXPECT_EQ(broken_rules(instance, schedule), std::vector<std::string>{});
        EXPECT_EQ(score_of(instance, schedule, objective), member.score);
    }
    return {founders, island.best.score};
}

TEST(Method, AShopThatIsNearlyAJobShopGetsItsKernel) {
    for (const Change& change : small_changes) {
        const Instance instance = changed(10, 10, change);
        EXPECT_EQ(kernel_for(instance), Kernel::job_shop);
        expect_sound_search(instance, Objective::makespan, 2);
        EXPECT_EQ(kernel_for(changed(56, 56, change)), Kernel::windows);
    }
    EXPECT_EQ(kernel_for(changed(10, 10, [](InstanceSpec& spec) { spec.setup.times = 50; })), Kernel::graph);
}

TEST(Method, AnIdleMachineLeavesOneSequence) {
    const Instance instance = changed(9, 1, [](InstanceSpec& spec) { spec.plants[0].machines.emplace_back("idle"); });
    EXPECT_EQ(kernel_for(instance, Objective::flow_time), Kernel::sequence);
    EXPECT_EQ(kernel_for(changed(9, 2, [](InstanceSpec& /*spec*/) {}), Objective::flow_time), Kernel::sum);
}

TEST(Method, WindowsShortenALargeShopAlikeOnAnyThreads) {
    const Instance instance = changed(56, 56, small_changes[0]);
    const auto [founders, searched] = expect_sound_search(instance, Objective::makespan, 1);
    EXPECT_LT(searched, founders);
    EXPECT_EQ(expect_sound_search(instance, Objective::makespan, 1, 1).second, searched);
}

TEST(Method, WindowsShortenTheMakespanBehindADueDateThatIsMet) {
    const Instance instance = changed(56, 56, [](InstanceSpec& spec) { spec.parts[7].due = 4'000; });
    const auto [founders, searched] = expect_sound_search(instance, Objective::tardiness, 1);
    EXPECT_EQ(searched.value, 0);
    EXPECT_GT(searched.makespan, 4'000);
    EXPECT_LT(searched.makespan, founders.makespan);
    const Time plain = expect_sound_search(instance, Objective::makespan, 1).second.makespan;
    EXPECT_LT(searched.makespan, plain + plain / 20);
}

TEST(Method, ALargeShopOfSeveralPlantsIsSoundUnderEachObjective) {
    const Instance instance = generate_instance({.parts = 750, .due_factor = 1});
    for (const Objective objective : {Objective::makespan, Objective::tardiness})
        expect_sound_search(instance, objective, 1);
}

}  // namespace
}  // namespace isleplan::memetic
