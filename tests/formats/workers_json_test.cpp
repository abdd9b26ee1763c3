#include <gtest/gtest.h>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "isleplan/model/checker.hpp"
#include "support/input_faults.hpp"

namespace isleplan {
namespace {

using test::Says;
using test::with;
using testing::ElementsAre;

const std::string staffed_shop = R"({
  "plants": [{"name": "works", "machines": ["saw", "oven", "bench"], "transport": 1}],
  "workers": [{"name": "sawyer", "machines": ["saw", "oven"]}, {"name": "trainee", "machines": ["oven"]}],
  "unattended": ["oven"],
  "calendars": [{"workers": ["trainee"], "period": 24, "open": [[8, 12]]}],
  "parts": [
    {"name": "rim", "operations": [{"name": "cut", "times": {"saw": {"sawyer": 3, "trainee": 2.5}}}]},
    {"name": "hub", "hand_over": 0.45, "operations": [{"name": "cast", "times": {"oven": 10}, "setup": 1}]},
    {"name": "wheel", "operations": [{"name": "fit", "times": {"bench": 6}, "needs": ["rim", "hub"]}]}]
})";

const std::string staffed_plan =
    "part,operation,machine,start,end,worker\n"
    "hub,cast,oven,1,11,sawyer\n"
    "rim,cut,saw,1,4,sawyer\n"
    "wheel,fit,bench,7,13,\n";

std::string fault_with_workers(const std::string& old, const std::string& replacement) {
    return test::fault_of([&] { return parse_instance(with(staffed_shop, old, replacement), "shop.json"); });
}

std::vector<std::string> broken_after(const std::string& old, const std::string& replacement,
                                      const std::string& shop = staffed_shop) {
    return broken_rules(parse_instance(shop, "shop.json").instance,
                        parse_schedule_csv(with(staffed_plan, old, replacement), "plan.csv"));
}

TEST(WorkersJson, AMachineHasTheLeastOfItsWorkersTimes) {
    const Instance instance = parse_instance(staffed_shop, "shop.json").instance;
    EXPECT_THAT(instance.operations[0].alternatives, ElementsAre(Alternative{0, 25}));
    EXPECT_THAT(instance.operations[0].times_by_worker, ElementsAre(Staffing{0, 0, 30}, Staffing{0, 1, 25}));
    EXPECT_EQ(instance.parts[1].hand_over, 450'000);
    EXPECT_EQ(instance.calendars[0].machines, std::vector<MachineId>());
}

TEST(WorkersJson, BadComponentsAreNamed) {
    EXPECT_THAT(fault_with_workers(R"("setup": 1)", R"("needs": "wheel")"),
                Says(R"(the components form a cycle: "hub" needs "wheel" needs "hub")"));
    EXPECT_THAT(fault_with_workers(R"(["rim", "hub"])", R"(["wheel"])"), Says(R"("wheel" needs "wheel")"));
    EXPECT_THAT(fault_with_workers(R"(["rim", "hub"])", R"(["rim", "hubb"])"),
                Says("parts[2].operations[0].needs", R"(unknown component "hubb")", R"(did you mean "hub")"));
    EXPECT_THAT(fault_with_workers(R"(["rim", "hub"])", R"(["rim", "rim"])"), Says(R"(duplicate name "rim")"));
    for (const char* share : {"0", "1.5", "-1", "0.0000001", R"("half")"})
        EXPECT_THAT(fault_with_workers("0.45", share), Says("parts[1].hand_over", "above 0 and up to 1")) << share;
}

TEST(WorkersJson, BadWorkersAreNamed) {
    EXPECT_THAT(fault_with_workers(R"("sawyer": 3)", R"("sawer": 3)"),
                Says("parts[0].operations[0].times", R"(unknown worker "sawer")", R"(did you mean "sawyer")"));
    EXPECT_THAT(fault_with_workers(R"(["trainee"])", R"(["nobody"])"), Says("calendars[0].workers", "unknown worker"));
    EXPECT_THAT(fault_with_workers(R"(["saw", "oven"])", R"(["sew"])"), Says("workers[0].machines", "unknown machine"));
    EXPECT_THAT(fault_with_workers(R"("name": "trainee")", R"("name": "sawyer")"), Says("workers[1]", "duplicate"));
    EXPECT_THAT(fault_with_workers(R"({"sawyer": 3, "trainee": 2.5})", "{}"),
                Says(R"(nobody can do operation "cut" on machine "saw")"));
}

TEST(WorkersJson, AWorkerWhoNeverMeetsTheMachineIsLeftOutOrRefused) {
    const std::string at_night = with(staffed_shop, R"("calendars": [)",
                                      R"("calendars": [{"machines": "saw", "period": 24, "open": [[20, 30]]},)");
    const LoadedInstance loaded = parse_instance(at_night, "shop.json");
    const auto cause = Says(R"(the repeating hours of worker "trainee" never meet those of machine "saw")");
    EXPECT_THAT(loaded.notes, testing::Contains(cause));
    EXPECT_THAT(loaded.instance.operations[0].times_by_worker, ElementsAre(Staffing{0, 0, 3}));
    EXPECT_THAT(test::fault_of([&] { return parse_instance(with(at_night, R"("sawyer": 3,)", ""), "shop.json"); }),
                cause);
}

TEST(WorkersJson, AFixedOperationNeedsItsWorkerAndItsComponentsFixed) {
    const auto fixed_with = [](const std::string& more) {
        return fault_with_workers(R"("setup": 1)", R"("fixed": {"machine": "oven", "start": 9)" + more + "}");
    };
    EXPECT_EQ(fixed_with(R"(, "worker": "trainee")"), "(accepted)");
    EXPECT_THAT(fixed_with(""), Says(R"(is fixed on machine "oven", and needs a worker there)"));
    EXPECT_THAT(fault_with_workers(R"("needs")", R"("fixed": {"machine": "bench", "start": 50}, "needs")"),
                Says(R"(so operation "cut" of part "rim", which comes before it, must be fixed too)"));
}

TEST(WorkersSchedule, EachRuleOnWorkersIsChecked) {
    EXPECT_THAT(broken_after("", ""), testing::IsEmpty());
    EXPECT_THAT(
        broken_after("saw,1,4", "saw,0,3"),
        ElementsAre(Says(R"(cannot before 4: worker "sawyer" is busy with "cut" until 3, then does a setup of 1)")));
    EXPECT_THAT(broken_after("4,sawyer", "4,"), ElementsAre(Says("line 3", R"(needs a worker on machine "saw")")));
    EXPECT_THAT(broken_after("4,sawyer", "4,guest"), ElementsAre(Says(R"(has the unknown worker "guest")")));
    EXPECT_THAT(broken_after("13,", "13,sawyer"), ElementsAre(Says(R"(on machine "bench" by worker "sawyer")")));
    EXPECT_THAT(broken_after("11,sawyer", "11,trainee"),
                ElementsAre(Says(R"(cannot before 9: machine "oven" with worker "trainee" first needs a setup of 1)")));
}

TEST(WorkersSchedule, EachRuleOnComponentsIsChecked) {
    EXPECT_THAT(broken_after("7,13", "6.9,12.9"), ElementsAre(Says(R"(its component "hub" arrives at 7)")));
    EXPECT_THAT(broken_after("7,13", "0,6"),
                testing::Contains(Says(R"(before "cut", which makes its component "rim")")));
    EXPECT_THAT(broken_after("7,13", "7,9", with(staffed_shop, R"("bench": 6)", R"("bench": 2)")),
                ElementsAre(Says(R"(ends at 9, but the rest of its component "hub" arrives only at 12)")));
}

}  // namespace
}  // namespace isleplan
