#include "isleplan/model/checker.hpp"

#include <gmock/gmock.h>

#include <limits>

#include "isleplan/model/builder.hpp"
#include "support/input_faults.hpp"
#include "support/random_instance.hpp"
#include "support/random_schedule.hpp"

namespace isleplan {
namespace {

using test::Says;
using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;

class Checker : public testing::Test {
protected:
    [[nodiscard]] std::vector<std::string> broken() const { return broken_rules(build_instance(spec), rows); }

    void shift(ScheduleRow& row, Time by) {
        row.start += by;
        row.end += by;
    }

    InstanceSpec spec{
        .unit_load = 10,
        .plants = {{.name = "dock", .machines = {"laser", "brake"}, .transport = {{0, 8}, {3, 0}}},
                   {.name = "ridge", .machines = {"press"}}},
        .plant_transport = 47,
        .parts = {{.name = "panel",
                   .lot = 25,
                   .operations = {{.name = "trim", .times = {{"laser", 4}}},
                                  {.name = "fold", .times = {{"brake", 1}}, .after = {"trim"}},
                                  {.name = "stamp", .times = {{"press", 2}}}}},
                  {.name = "pin", .operations = {{.name = "cut", .times = {{"laser", 3}}}}}},
        .setup = {.times = 6},
    };
    // Loads reach the brake at 48, 88 and 108, and are needed 0, 10 and 20 after the start there.
    std::vector<ScheduleRow> rows{{"panel", "trim", "laser", 0, 100, 0, 2},
                                  {"panel", "fold", "brake", 88, 113, 0, 3},
                                  {"panel", "stamp", "press", 160, 210, 0, 4},
                                  {"pin", "cut", "laser", 106, 109, 0, 5}};
    ScheduleRow& trim = rows[0];
    ScheduleRow& fold = rows[1];
    ScheduleRow& stamp = rows[2];
    ScheduleRow& cut = rows[3];
};

TEST_F(Checker, AcceptsAScheduleWorkedOutByHand) {
    EXPECT_THAT(broken(), IsEmpty());
    const Schedule schedule = schedule_from_rows(build_instance(spec), rows);
    EXPECT_EQ(schedule.makespan(), 210);
    EXPECT_EQ(schedule.bookings[3], (Booking{.machine = 0, .setup = 6, .start = 106, .end = 109, .order = 2}));
}

TEST_F(Checker, RejectsWrongNames) {
    trim.machine = "brake";
    fold.machine = "oven";
    stamp.part = "pin";
    cut.operation = "saw";
    EXPECT_THAT(broken(), ElementsAre(Says("line 2", "cannot be done on", "brake"), Says("line 3", "unknown machine"),
                                      Says("line 4", R"(of part "panel", not "pin")"), Says("line 5", "saw", "unknown"),
                                      Says("cut", "not scheduled")));
}

TEST_F(Checker, BlamesARowWhoseEndIsWrongAndNotItsNeighbours) {
    trim.end = 150;
    EXPECT_THAT(broken(), ElementsAre(Says("line 2", "trim", "lasts 150")));
}

TEST_F(Checker, BlamesTheRowThatWasMoved) {
    shift(fold, 5);
    EXPECT_THAT(broken(), ElementsAre(testing::StartsWith(R"(line 3: operation "fold" is in the way from 93 to 118)")));
    shift(fold, -5);
    shift(stamp, -5);
    EXPECT_THAT(broken(), ElementsAre(testing::StartsWith(R"(line 4: operation "stamp" starts at 155)")));
    shift(stamp, 5);
    shift(trim, 300);
    EXPECT_THAT(broken(), testing::AllOf(testing::Not(IsEmpty()), testing::Each(testing::StartsWith("line 2: "))));
}

TEST(CheckerBlame, FallsOnAMovedRowThatSparedAnotherItsSetup) {
    InstanceSpec spec{.plants = {{"shop", {"oven"}}},
                      .setup = {.families = {{"cold", "warm", "hot"}}, .times = {{0, 0, 9}, {0, 0, 0}, {0, 0, 0}}}};
    std::vector<ScheduleRow> rows;
    for (const char* family : {"cold", "warm", "hot", "hot", "hot"}) {
        const auto at = std::ssize(rows);
        spec.parts.push_back({.name = std::to_string(at), .operations = {{.name = family, .times = {{"oven", 1}}}}});
        rows.push_back({std::to_string(at), family, "oven", at, at + 1, 0, at + 2});
    }
    rows[1].start += 10;
    rows[1].end += 10;
    EXPECT_THAT(broken_rules(build_instance(spec), rows),
                testing::AllOf(testing::Not(IsEmpty()),
                               testing::Each(testing::StartsWith(R"(line 3: operation "warm" is out of turn)"))));
}

TEST_F(Checker, BlamesTheOneOfTwoRowsForAnOperationThatDoesNotFitIt) {
    trim = {"pin", "cut", "laser", 0, 100, 0, 2};
    EXPECT_THAT(broken(), ElementsAre(Says("line 2: ", "also scheduled on line 5"), Says("trim", "not scheduled")));
}

TEST_F(Checker, KnowsNumericNamesThatASpreadsheetRespelled) {
    spec.parts[0].operations[2].name = "21";
    spec.parts[1].operations[0].name = "007";
    spec.parts[1].name = "1.10";
    stamp.operation = "2.1E+01";
    cut.operation = "7";
    cut.part = "1,1";
    EXPECT_THAT(broken(), IsEmpty());
    spec.parts[0].operations[1].name = fold.operation = "021";
    EXPECT_THAT(broken(), ElementsAre(Says(R"("2.1E+01" is unknown)"), Says(R"("21" is not scheduled)")));
}

TEST_F(Checker, TellsOperationsOfOneNameApartByTheirParts) {
    spec.parts[1].operations[0].name = cut.operation = "trim";
    EXPECT_THAT(broken(), IsEmpty());
    shift(cut, -7);
    EXPECT_THAT(broken(), ElementsAre(Says(R"("trim" of part "pin" starts)", R"(does "trim" of part "panel" until)")));
    cut.part = "peg";
    EXPECT_THAT(broken(), ElementsAre(Says(R"(unknown part "peg")"), Says(R"(of part "pin" is not scheduled)")));
}

TEST_F(Checker, SpeaksInTheInstancesUnit) {
    spec.decimals = 2;
    for (ScheduleRow& row : rows) row.decimals = 2;
    EXPECT_THAT(broken(), IsEmpty());
    shift(cut, -1);
    EXPECT_THAT(broken(), ElementsAre(Says("starts at 1.05", "before 1.06", "until 1,", "setup of 0.06")));
}

TEST_F(Checker, JudgesTimesFinerThanTheInstancesExactly) {
    cut = {"pin", "cut", "laser", 1065, 1095, 0, 5, 1};
    EXPECT_EQ(schedule_from_rows(build_instance(spec), rows).bookings[3].start, 106);
    shift(cut, -6);
    EXPECT_THAT(broken(), ElementsAre(Says("starts at 105.9", "before 106")));
}

TEST_F(Checker, RejectsAnOperationDoneTwice) {
    rows.push_back({"pin", "cut", "laser", 300, 303, 0, 6});
    EXPECT_THAT(broken(), ElementsAre(Says("line 6", "already scheduled on line 5")));
}

TEST_F(Checker, RejectsAWrongDuration) {
    ++stamp.end;
    EXPECT_THAT(broken(), ElementsAre(Says("stamp", "lasts 51, not 50")));
}

TEST_F(Checker, RejectsABrokenPrecedence) {
    spec.parts[0].operations[1].after = {"stamp"};
    EXPECT_THAT(broken(), ElementsAre(Says(R"("fold" comes before "stamp")")));
}

TEST_F(Checker, RejectsAnOverlapAndASkippedSetup) {
    shift(cut, -1);
    EXPECT_THAT(broken(), ElementsAre(Says("cut", "before 106", "setup of 6")));
    spec.setup.times = 0;
    shift(cut, -6);
    EXPECT_THAT(broken(), ElementsAre(Says("cut", R"(does "trim" until 100)")));
}

TEST_F(Checker, RejectsABusyMachineAndAnEarlyRelease) {
    spec.available_from = {{"press", 161}};
    spec.parts[0].release = 1;
    EXPECT_THAT(broken(), ElementsAre(Says("trim", "released at 1"), Says("stamp", "before 161", "not yet available")));
}

TEST_F(Checker, MakesOnlyAnAttachedSetupWaitForThePart) {
    spec.parts[1].release = 106;
    EXPECT_THAT(broken(), ElementsAre(Says("cut", "before 112", "attached setup of 6")));
    spec.setup.mode = SetupMode::detached;
    EXPECT_THAT(broken(), IsEmpty());
}

TEST_F(Checker, RejectsAStartBeforeALoadArrives) {
    shift(fold, -1);
    EXPECT_THAT(broken(), ElementsAre(Says("fold", "before 88", "run dry", "load 3", "at 108")));
    shift(fold, -40);
    EXPECT_THAT(broken(), ElementsAre(Says("fold", "before 48", "first load")));
}

TEST_F(Checker, SendsTheWholeLotBetweenPlants) {
    shift(stamp, -1);
    EXPECT_THAT(broken(), ElementsAre(Says("stamp", "before 160", "the lot arrives")));
}

TEST_F(Checker, JudgesATrillionLoads) {
    constexpr Time lot = 1'000'000'000'000;
    spec.unit_load = 1;
    spec.parts.pop_back();
    spec.parts[0].lot = lot;
    spec.parts[0].operations.pop_back();
    rows = {{"panel", "trim", "laser", 0, 4 * lot}, {"panel", "fold", "brake", 3 * lot + 9, 4 * lot + 9}};
    EXPECT_THAT(broken(), IsEmpty());
    shift(rows[1], -1);
    EXPECT_THAT(broken(), ElementsAre(Says("run dry", "load 1000000000000")));
}

TEST_F(Checker, BreaksTiesByOrderAndThenByRow) {
    spec.setup.times = 0;
    spec.parts[1].operations[0].times = {{"laser", 0}};
    cut.start = cut.end = 0;
    EXPECT_THAT(broken(), ElementsAre(Says("cut", "before 100")));
    trim.order = 1;
    EXPECT_THAT(broken(), IsEmpty());
}

TEST_F(Checker, RejectsAMalformedSchedule) {
    const Instance instance = build_instance(spec);
    const Schedule valid = schedule_from_rows(instance, rows);
    const auto changed = [&](auto Booking::*member, auto value) {
        Schedule schedule = valid;
        schedule.bookings[3].*member = value;
        return broken_rules(instance, schedule);
    };
    EXPECT_THAT(broken_rules(instance, Schedule{}), ElementsAre(Says("has 0 operations, not 4")));
    EXPECT_THAT(changed(&Booking::machine, none), ElementsAre(Says("no machine")));
    EXPECT_THAT(changed(&Booking::setup, 5), ElementsAre(Says("setup of 5, not 6")));
    EXPECT_THAT(changed(&Booking::start, std::numeric_limits<Time>::min()), ElementsAre(Says("outside the times")));
}

TEST_F(Checker, NamesTheFileOfRowsThatMakeNoSchedule) {
    shift(cut, -1);
    EXPECT_THAT(test::fault_of([&] { return schedule_from_rows(build_instance(spec), rows, "plan.csv"); }),
                Says(R"(plan.csv: line 5: operation "cut" starts at 105)"));
}

TEST(CheckerAndTimetable, AgreeOnEveryEarliestStart) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        Instance instance = test::random_instance(seed);
        if (seed % 3 == 0) instance.parts[0].lot = 2000 + static_cast<Time>(seed);
        const Schedule schedule = test::random_schedule(instance, seed);
        ASSERT_THAT(broken_rules(instance, schedule), IsEmpty()) << seed;
        for (OperationId id = 0; id < instance.operation_count(); ++id) {
            Schedule early = schedule;
            --early.bookings[id].start;
            --early.bookings[id].end;
            // Past an operation of no length, a step back may be another valid order.
            if (early.by_start() != schedule.by_start()) continue;
            ASSERT_THAT(broken_rules(instance, early), Contains(Says(instance.operations[id].name))) << seed;
        }
    }
}

}  // namespace
}  // namespace isleplan
