#include "islands/control/balance.hpp"

#include <gtest/gtest.h>

namespace isleplan {
namespace {

std::vector<int> balanced_ends(const Layout& layout, const std::vector<double>& seconds) {
    return balanced(layout, seconds).ends;
}

TEST(Balance, ARankAtHalfSpeedGetsHalfAsManyIslands) {
    EXPECT_EQ(balanced_ends(Layout::even(2, 12), {1, 2}), (std::vector{8, 12}));
    EXPECT_EQ(balanced_ends(Layout::even(4, 28), {1, 2, 1, 1}), (std::vector{8, 12, 20, 28}));
}

TEST(Balance, ARankThatHasRecoveredGetsItsIslandsBack) {
    EXPECT_EQ(balanced_ends({{8, 12}}, {2, 1}), (std::vector{6, 12}));
}

TEST(Balance, NothingMovesForASmallGain) {
    EXPECT_EQ(balanced_ends(Layout::even(2, 100), {1, 1.1}), (std::vector{50, 100}));
    EXPECT_EQ(balanced_ends(Layout::even(2, 4), {1, 1.4}), (std::vector{2, 4}));
    EXPECT_EQ(balanced_ends(Layout::even(2, 4), {0, 0}), (std::vector{2, 4}));
}

TEST(Balance, EveryRankKeepsAnIslandAndNoneGetsFarMoreThanItsShare) {
    EXPECT_EQ(balanced_ends(Layout::even(3, 6), {1, 100, 1}), (std::vector{3, 4, 6}));
    EXPECT_EQ(balanced_ends(Layout::even(3, 12), {1, 100, 100}), (std::vector{6, 9, 12}));
}

}  // namespace
}  // namespace isleplan
