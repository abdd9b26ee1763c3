#include "model/calendars/dates.hpp"

#include <gtest/gtest.h>

#include "support/input_faults.hpp"

namespace isleplan {
namespace {

using test::fault_of;
using test::Says;
using Spans = std::vector<Span>;

const Clock from_monday = Clock::starting("2027-01-04", TimeUnit::hours);

TEST(Clock, ReadsDatesAsPeopleWriteThem) {
    for (const char* text : {"2027-01-06 14:00", "2027-01-06T14:00", "2027/1/6 14:00:00", " 2027-01-06T14:00:00.000 "})
        EXPECT_EQ(from_monday.moment(text), 62) << text;
    EXPECT_EQ(from_monday.moment("2027-01-06"), 48);
    EXPECT_EQ(from_monday.deadline("2027-01-06"), 72);
    EXPECT_EQ(from_monday.deadline("2027-01-06 00:00"), 48);
    EXPECT_EQ(from_monday.moment("2027-01-06 24:00"), 72);
    EXPECT_EQ(from_monday.moment("2028-03-01") - from_monday.moment("2028-02-28"), 48);
    EXPECT_EQ(from_monday.moment("2027-01-04 00:40", 6), 666'667);
    EXPECT_EQ(from_monday.moment("2027-01-03 23:20", 6), -666'667);
}

TEST(Clock, RefusesWhatIsNoDate) {
    for (const char* text : {"2027-02-29", "2027-13-01", "2027-04-31 08:00"})
        EXPECT_THAT(fault_of([&] { return from_monday.moment(text); }), Says(text, "does not exist"));
    for (const char* text : {"06/01/2027", "2027-01-06 25:00", "2027-01-06 14:60", "2027-01-06T14:00Z", "2027-01"})
        EXPECT_THAT(fault_of([&] { return from_monday.moment(text); }), Says(text, "expected a date such as"));
}

TEST(Clock, WritesDates) {
    EXPECT_EQ(from_monday.date({6'333'333, 6}), "2027-01-04 06:20");
    EXPECT_EQ(from_monday.date({-1, 2}), "2027-01-03 23:59:24");
    EXPECT_EQ(from_monday.date({Time{1} << 53, 0}), "");
}

TEST(Clock, ReadsWeeklyHoursFromAnyStart) {
    EXPECT_EQ(from_monday.weekly("Mon-Tue 06:00-22:00"), (Spans{{6, 22}, {30, 46}}));
    EXPECT_EQ(from_monday.weekly("Sun 22:00-06:00"), (Spans{{166, 174}}));
    EXPECT_EQ(from_monday.weekly("sunday \u2013 MON"), (Spans{{0, 24}, {144, 168}}));
    EXPECT_EQ(from_monday.weekly("Tue, Thu 6:00 - 6:00"), (Spans{{30, 54}, {78, 102}}));
    EXPECT_EQ(from_monday.weekly("Mon 08:00-12:00, 13:00-24:00"), (Spans{{8, 12}, {13, 24}}));
    EXPECT_EQ(from_monday.weekly("08:00-09:00").size(), 7U);
    EXPECT_EQ(Clock::starting("1969-12-31 10:00", TimeUnit::hours).weekly("Wed 08:00-16:00"), (Spans{{166, 174}}));
    for (const char* text : {"", "Mo 06:00-14:00", "Mon-Fri 6-14", "Mon 06:00", "06:00-14:00 Mon"})
        EXPECT_THAT(fault_of([&] { return from_monday.weekly(text); }), Says("expected days and hours"));
}

TEST(Clock, WritesWeeklyHoursOnlyIfTheyReadBack) {
    const auto texts_of = [](Spans open) { return weekly_texts(from_monday, {168, std::move(open)}, 0); };
    EXPECT_THAT(texts_of(from_monday.weekly("Mon-Wed,Fri 22:00-06:00")),
                testing::ElementsAre("Mon-Wed,Fri 22:00-06:00"));
    EXPECT_THAT(texts_of({{6, 126}}), testing::IsEmpty());
}

}  // namespace
}  // namespace isleplan
