#include "model/calendars/hours.hpp"

#include <gtest/gtest.h>

#include "support/input_faults.hpp"
#include "support/random_factory.hpp"

namespace isleplan {
namespace {

Instance one_machine(std::vector<Calendar> calendars) {
    Instance instance;
    instance.machines.resize(1);
    instance.calendars = std::move(calendars);
    return instance;
}

bool is_open_plainly(const Instance& instance, Time moment) {
    const auto within = [](const std::vector<Span>& spans, Time time) {
        return std::ranges::any_of(spans, [&](Span span) { return span.from <= time && time < span.until; });
    };
    return std::ranges::all_of(instance.calendars, [&](const Calendar& calendar) {
        const auto& [period, open, also_open, closed] = calendar.hours;
        const bool repeats = !period || within(open, moment % *period) || within(open, moment % *period + *period);
        return (repeats || within(also_open, moment)) && !within(closed, moment);
    });
}

TEST(Hours, AgreeWithTheCalendarsTickByTick) {
    int stretches = 0;
    for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        Random random{seed};
        std::vector<Calendar> calendars(random.between(1, 3));
        for (Calendar& calendar : calendars) calendar = test::random_calendar(random, 1);
        const Instance instance = one_machine(calendars);
        const MachineHours all(instance);
        const Hours& hours = all[0];
        if (hours.is_always_open() || hours.longest_stretch() == 0) continue;
        Time open = 0;
        Time begin = 0;
        for (Time moment = 0; moment < 400; ++moment) {
            ASSERT_EQ(hours.open_before(moment), open);
            if (is_open_plainly(instance, moment)) {
                ASSERT_EQ(hours.moment_at(open), moment);
                ASSERT_EQ(hours.stretch_begin(open++), begin);
            } else if (begin < open) {
                ASSERT_EQ(hours.stretch(std::exchange(begin, open)).until, open);
                ++stretches;
            }
        }
    }
    EXPECT_GT(stretches, 1000);
}

TEST(Hours, ReachAnyHorizon) {
    constexpr Time weeks = 1'000'000'000'000;
    const MachineHours hours(one_machine({{.hours = {168, {{0, 120}}, {}, {{0, 24}}}}, {.hours = {24, {{6, 22}}}}}));
    EXPECT_EQ(hours[0].open_before(168 * weeks), 80 * weeks - 16);
    EXPECT_EQ(hours[0].moment_at(80 * weeks - 16), 168 * weeks + 6);
    EXPECT_EQ(hours[0].longest_stretch(), 16);
}

TEST(Hours, AStretchRunsOnThroughThePeriodsEnd) {
    EXPECT_EQ(MachineHours(one_machine({{.hours = {24, {{0, 6}, {8, 15}, {22, 24}}}}}))[0].longest_stretch(), 8);
}

TEST(Hours, PeriodsThatSeldomMeetAreRefused) {
    const Instance instance = one_machine({{.hours = {100'000'007, {{0, 9}}}}, {.hours = {99'999'989, {{0, 9}}}}});
    EXPECT_THAT(test::fault_of([&] { return MachineHours(instance); }), test::Says("more than 10000000 spans"));
}

}  // namespace
}  // namespace isleplan
