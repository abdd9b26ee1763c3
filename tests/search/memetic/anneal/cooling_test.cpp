#include "search/memetic/anneal/cooling.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace isleplan::memetic {
namespace {

TEST(Cooling, SegmentsJoinIntoEverLongerCoolings) {
    for (const double first_steps : {1e5, 1e6, 2e9}) {
        Segment before = segment_in(0, first_steps);
        EXPECT_DOUBLE_EQ(before.steps_of_cooling(), first_steps);
        for (int generation = 1; generation < 2'000; ++generation) {
            const Segment segment = segment_in(generation, first_steps);
            ASSERT_EQ(segment.from, before.is_last() ? 0 : before.until) << generation;
            const double growth = segment.steps_of_cooling() / before.steps_of_cooling();
            ASSERT_TRUE(segment.is_first() ? growth > 1.1 : std::abs(growth - 1) < 1e-9) << generation;
            ASSERT_LT(segment.steps, 1e9);
            before = segment;
        }
    }
}

TEST(Cooling, ASegmentTakesItsShareOfTheFallAndSettlesAsTheWholeDoes) {
    const Cooling whole{9, 1};
    const Cooling second_quarter = whole.during({.from = 0.25, .until = 0.5});
    EXPECT_DOUBLE_EQ(second_quarter.at(0), 7);
    EXPECT_DOUBLE_EQ(second_quarter.at(0.5), 6);
    EXPECT_DOUBLE_EQ(second_quarter.at(1), whole.at(1));
    EXPECT_TRUE(second_quarter.goes_on);
    EXPECT_FALSE(whole.during({.from = 0.5}).goes_on);
}

}  // namespace
}  // namespace isleplan::memetic
