#include "model/plans/plans.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <utility>

#include "isleplan/model/builder.hpp"
#include "isleplan/model/checker.hpp"
#include "model/bounds/lower_bound.hpp"
#include "model/building/validation.hpp"
#include "model/limits.hpp"
#include "support/brute_force.hpp"
#include "support/random_choices.hpp"
#include "support/random_schedule.hpp"

namespace isleplan::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// One part with the operations a to e in a chain, each of length 1.
InstanceSpec chain(std::vector<ChoiceSpec> choices) {
    InstanceSpec spec{.plants = {{"shop", {"M"}}}, .parts = {{.name = "bush"}}};
    std::vector<std::string> before;
    for (const char* name : {"a", "b", "c", "d", "e"}) {
        spec.parts[0].operations.push_back({name, {{"M", 1}}, std::exchange(before, {name})});
    }
    spec.parts[0].choices = std::move(choices);
    return spec;
}

std::string refusal(InstanceSpec spec) {
    try {
        (void)build_instance(std::move(spec));
    } catch (const InputError& error) {
        return error.what();
    }
    return {};
}

/// The broken rules if the operations that `letters` name are done in that order.
std::vector<std::string> verdict(const Instance& instance, const std::string& letters) {
    std::vector<ScheduleRow> rows;
    for (Time start = 0; start < std::ssize(letters); ++start) {
        rows.push_back({"bush", {letters[start]}, "M", start, start + 1});
    }
    return broken_rules(instance, rows);
}

TEST(Choices, FaultsNameThePartAndTheChoice) {
    EXPECT_THAT(refusal(chain({{"finish", {{"a"}, {"x"}}}})),
                AllOf(HasSubstr("parts[0].choices[0].branches[1]"), HasSubstr(R"(unknown operation "x")"),
                      HasSubstr(R"(choice "finish" of part "bush")")));
    EXPECT_THAT(refusal(chain({{"finish", {{"a"}, {"b"}}}, {"", {{"b"}, {"c"}}}})),
                HasSubstr(R"(choice 2 of part "bush" shares "b" with choice "finish" of part "bush")"));
    EXPECT_THAT(refusal(chain({{"", {{"a", "b"}, {"c"}}}, {"", {{"b"}, {"c"}}}})), HasSubstr("neither is inside"));
    EXPECT_THAT(refusal(chain({{"all", {{"a", "b", "c", "d", "e"}, {}}}})),
                HasSubstr(R"(branch 2 of choice "all" of part "bush", the part could skip every operation)"));
    EXPECT_THAT(refusal(chain({{"", {}}})), HasSubstr(R"(choice 1 of part "bush" has no branch)"));
    EXPECT_THAT(refusal(chain({{"", {{"a", "a"}, {}}}})), HasSubstr(R"(names "a" twice)"));
}

TEST(Choices, NestingHasALimit) {
    std::vector<ChoiceSpec> choices(limits::choice_nesting, {"", {{"a"}, {}}});
    EXPECT_EQ(refusal(chain(choices)), "");
    choices.push_back(choices.back());
    EXPECT_THAT(refusal(chain(choices)), HasSubstr("nested 65 deep, but the limit is 64"));
}

TEST(Choices, TheCheckerBlamesTheChoiceThatIsBroken) {
    const Instance instance = build_instance(chain({{"inner", {{"b"}, {"c"}}}, {"outer", {{"b", "c"}, {"d"}}}}));
    for (const char* plan : {"abe", "ace", "ade"}) EXPECT_THAT(verdict(instance, plan), IsEmpty());
    EXPECT_THAT(verdict(instance, "abce"),
                ElementsAre(R"(choice "inner" of part "bush" is broken: the schedule does ["b", "c"], but the )"
                            R"(branches are ["b"] or ["c"])"));
    EXPECT_THAT(verdict(instance, "abde"), ElementsAre(HasSubstr(R"(choice "outer")")));
    EXPECT_THAT(verdict(instance, "ae"), ElementsAre(AllOf(HasSubstr("outer"), HasSubstr("none of its operations"))));
    EXPECT_THAT(verdict(instance, "ab"), ElementsAre(HasSubstr("is not scheduled")));
}

TEST(Choices, PrecedencePassesThroughSkippedOperations) {
    const Instance instance = build_instance(chain({{"", {{"b", "c"}, {}}}}));
    EXPECT_THAT(plan_predecessors(instance, skipped_by(instance, {1}))[3], ElementsAre(0));
    EXPECT_THAT(verdict(instance, "ade"), IsEmpty());
    EXPECT_THAT(verdict(instance, "dae"), ElementsAre(HasSubstr(R"(comes before "a")")));
}

TEST(Choices, ExactlyThePlansAreMatched) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        const Instance instance = random_instance_with_choices(seed, {.parts = 1, .operations_per_part = 7});
        ASSERT_NO_THROW(validate(instance)) << seed;
        const ChoiceTree tree = choice_tree(instance);
        const std::set<Skipped> plans = all_plans(instance);
        for (unsigned bits = 0; bits < 1U << instance.operations.size(); ++bits) {
            Skipped skipped;
            for (OperationId id = 0; id < instance.operation_count(); ++id) {
                skipped.push_back(!tree.is_certain(id) && (bits >> id & 1U) != 0);
            }
            const PlanMatch match = match_plans(tree, skipped);
            ASSERT_EQ(match.broken.empty(), plans.contains(skipped)) << seed;
            ASSERT_TRUE(!match.broken.empty() || skipped_by(instance, match.picks) == skipped) << seed;
        }
    }
}

TEST(Choices, RandomSchedulesAreValidAndNoBoundExceedsTheOptimum) {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        const Instance instance = random_instance_with_choices(seed, seed % 2 == 0 ? tiny : one_tiny_part);
        ASSERT_THAT(broken_rules(instance, random_schedule(instance, seed)), IsEmpty()) << seed;
        ASSERT_LE(score_lower_bound(instance, Objective::makespan).makespan, brute_force_optimum(instance)) << seed;
    }
}

TEST(Choices, TheBoundCountsTheShortestPlan) {
    EXPECT_EQ(
        score_lower_bound(build_instance(chain({{"", {{"a", "b", "c"}, {"d", "e"}}}})), Objective::makespan).makespan,
        2);
}

}  // namespace
}  // namespace isleplan::test
