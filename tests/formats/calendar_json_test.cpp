#include <gtest/gtest.h>

#include "isleplan/formats/instance_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "support/example.hpp"
#include "support/input_faults.hpp"
#include "support/random_factory.hpp"

namespace isleplan {
namespace {

using test::Says;
using test::with;

const std::string dated_shop = R"({
  "plants": [{"name": "works", "machines": ["saw", "oven"]}],
  "calendars": [{"machines": ["saw"], "open": ["Mon-Fri 06:00-14:00"], "closed": [["2027-01-06", "2027-01-07"]]}],
  "now": "2027-01-04 07:00",
  "parts": [
    {"name": "gear", "due": "2027-01-01", "release": "2026-12-24", "in_order": true, "operations": [
      {"name": "cut", "times": {"saw": 2}, "fixed": {"machine": "saw", "start": "2027-01-04 06:00"}},
      {"name": "harden", "times": {"oven": 9}, "unbroken": true, "wait": 1, "setup": {"oven": 1}}]},
    {"name": "pin", "operations": [
      {"name": "part off", "times": {"saw": 1}, "fixed": {"machine": "saw", "start": "2027-01-05 08:00"}}]}],
  "clock": {"start": "2027-01-04 00:00", "unit": "hours"}
})";

LoadedInstance read_shop(const std::string& text) { return parse_instance(text, "shop.json"); }

std::string fault_after(const std::string& old, const std::string& replacement) {
    return test::fault_of([&] { return read_shop(with(dated_shop, old, replacement)); });
}

TEST(CalendarJson, DatesMeanWhatTheirTwinInNumbersSays) {
    Instance dated = test::example("cases/factory/dated.json");
    const Instance numbers = test::example("cases/factory/dated-as-numbers.json");
    dated.name = numbers.name;
    dated.clock.reset();
    EXPECT_EQ(dated, numbers);
}

TEST(CalendarJson, OnlyADueDateMayLieBeforeTheClocksStart) {
    const Instance instance = read_shop(dated_shop).instance;
    EXPECT_EQ(instance.parts[0].due, -48);
    EXPECT_EQ(instance.parts[0].release, 0);
    EXPECT_EQ(read_shop(with(dated_shop, R"("2027-01-01")", "-2.5")).instance.parts[0].due, -25);
    EXPECT_EQ(read_shop(with(dated_shop, "07:00", "07:20")).instance.now, 7'333'333);
}

TEST(CalendarJson, ReadsBackWhatItWrites) {
    for (std::uint64_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        Instance instance = test::random_factory(seed);
        if (seed % 2 == 0)
            instance.clock = Clock{static_cast<Time>(seed) * 99'991, static_cast<TimeUnit>(seed / 2 % 4)};
        for (const Moments moments : {Moments::as_numbers, Moments::as_dates})
            EXPECT_EQ(read_shop(instance_to_json(instance, moments)).instance, instance);
    }
    const Instance instance = read_shop(with(dated_shop, "06:00-14:00", "05:40-14:10")).instance;
    const std::string text = instance_to_json(instance, Moments::as_dates);
    EXPECT_THAT(text, Says(R"(["Mon-Fri 05:40-14:10"])", R"(["2027-01-06 00:00", "2027-01-08 00:00"])"));
    EXPECT_EQ(read_shop(text).instance, instance);
}

TEST(CalendarJson, NamesThePlaceAndTheCauseOfAFault) {
    EXPECT_THAT(fault_after(R"(["saw"], "open")", R"(["sav"], "open")"),
                Says("calendars[0].machines", R"(unknown machine "sav")", R"(did you mean "saw")"));
    EXPECT_THAT(fault_after("2027-01-07", "2027-01-05"), Says("calendars[0].closed[0]", "runs backwards"));
    EXPECT_THAT(fault_after(R"(["2027-01-06", "2027-01-07"])", "[9, 3]"), Says("closed[0]", "runs backwards"));
    EXPECT_THAT(fault_after(R"(["2027-01-06", "2027-01-07"])", "[9]"), Says("closed[0]", "expected two"));
    EXPECT_THAT(fault_after("2027-01-01", "2027-02-30"), Says("parts[0].due", R"("2027-02-30" does not exist)"));
    EXPECT_THAT(fault_after(R"({"start": "2027-01-04 00:00", "unit": "hours"})", "null"),
                Says("calendars[0].open[0]", "parts[0].due", "need a clock"));
    EXPECT_THAT(fault_after(R"("hours")", R"("weeks")"), Says("clock.unit", "seconds, minutes, hours, days"));
    EXPECT_THAT(fault_after(R"(, "unit": "hours")", ""), Says("clock", R"(found no "unit")"));
    EXPECT_THAT(fault_after("Mon-Fri", "Mon-Fry"), Says("calendars[0].open[0]", "expected days and hours"));
    EXPECT_THAT(fault_after(R"(["Mon-Fri 06:00-14:00"])", "[[6, 14]]"), Says("calendars[0].open", "need a period"));
    EXPECT_THAT(fault_after(R"("open")", R"("period": 24, "open")"), Says("calendars[0]", "leave the period out"));
    EXPECT_THAT(fault_after(R"(["Mon-Fri 06:00-14:00"])", R"([[6, 14], [25, 26]], "period": 24)"),
                Says("calendars[0].open[1]", "within the period"));
    EXPECT_THAT(fault_after(R"(["Mon-Fri 06:00-14:00"])", "[]"), Says(R"(machine "saw" are never open)"));
    EXPECT_THAT(fault_after(R"({"oven": 9})", R"({"saw": 9})"),
                Says("parts[0].operations[1]", R"("harden" of part "gear" fits no shift)", "9 hours", "8 hours"));
}

TEST(CalendarJson, NamesFixedOperationsThatCannotHold) {
    EXPECT_THAT(fault_after("2027-01-05 08:00", "2027-01-04 07:00"),
                Says("parts[1].operations[0].fixed", R"("part off" starts at 2027-01-04 07:00)",
                     R"("saw" does "cut" until 2027-01-04 08:00)"));
    EXPECT_THAT(fault_after("2027-01-05 08:00", "2027-01-06 08:00"), Says("is closed; it opens at 2027-01-08 06:00"));
    EXPECT_THAT(fault_after(R"("2027-01-05 08:00")", R"(32, "end": 33)"), Says("only a fact may have"));
    EXPECT_THAT(fault_after(R"("2027-01-04 06:00")", R"(6, "end": 5)"), Says("before its start"));
    EXPECT_THAT(fault_after(R"("machine": "saw")", R"("machine": "oven")"), Says("which its times do not list"));
    EXPECT_THAT(fault_after(R"(, "start": "2027-01-04 06:00")", ""), Says("operations[0].fixed", R"(no "start")"));
    EXPECT_THAT(fault_after(R"({"name": "cut")", R"({"name": "mark", "times": {"saw": 1}}, {"name": "cut")"),
                Says(R"("mark", which comes before it, must be fixed too)"));
}

TEST(CalendarJson, LeavesOutAnAlternativeThatFitsNoShift) {
    const LoadedInstance loaded = read_shop(with(dated_shop, R"({"oven": 9})", R"({"oven": 9, "saw": 8.5})"));
    EXPECT_EQ(loaded.instance, read_shop(dated_shop).instance);
    EXPECT_THAT(loaded.notes, testing::ElementsAre(Says("parts[0].operations[1]", "left out", R"("saw")")));
}

TEST(CalendarJson, AScheduleFileHasDatesAndIsJudgedInThem) {
    const Instance instance = read_shop(dated_shop).instance;
    const std::string text = schedule_to_csv(instance, test::random_schedule(instance, 1));
    EXPECT_THAT(text, Says("order,start_date,end_date\n", "oven,9,18,1,works,1,2027-01-04 09:00,2027-01-04 18:00\n"));
    const auto judged = [&](const std::string& csv) {
        return broken_rules(instance, parse_schedule_csv(csv, "s.csv"));
    };
    EXPECT_THAT(judged(text), testing::IsEmpty());
    EXPECT_THAT(judged(with(text, "oven,9,18", "oven,8.5,17.5")),
                testing::Contains(Says("starts at 2027-01-04 08:30, but cannot before 2027-01-04 09:00")));
    EXPECT_THAT(judged(with(text, "saw,32,33", "saw,33,34")),
                testing::ElementsAre(Says("is fixed at 2027-01-05 08:00")));
}

}  // namespace
}  // namespace isleplan
