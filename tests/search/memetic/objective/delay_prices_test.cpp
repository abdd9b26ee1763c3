#include "search/memetic/objective/delay_prices.hpp"

#include <gtest/gtest.h>

#include "isleplan/model/builder.hpp"

namespace isleplan::memetic {
namespace {

/// The saw cuts a, b and c from 0 to 30. The drill is busy with d until 100, and then finishes c. a, c and d are late.
struct DelayPricesTest : testing::Test {
    Instance instance =
        build_instance({.plants = {{"plant", {"saw", "drill"}}},
                        .parts = {{.name = "a", .operations = {{"a", {{"saw", 10}}}}, .due = 0, .weight = 3},
                                  {.name = "b", .operations = {{"b", {{"saw", 10}}}}, .due = 90, .weight = 5},
                                  {.name = "c",
                                   .operations = {{"c1", {{"saw", 10}}}, {"c2", {{"drill", 10}}}},
                                   .due = 0,
                                   .weight = 7,
                                   .in_order = true},
                                  {.name = "d", .operations = {{"d", {{"drill", 100}}}}, .due = 0, .weight = 2}}});
    Problem problem{instance, Objective::tardiness};
    Graph graph{problem, {{0, 1, 2, 4, 3}, {0, 0, 0, 1, 1}}, {.has_tails = false}};
    DelayPrices prices{graph, 0};

    std::vector<double> prices_on(OperationId operation, Time from, Time until) {
        std::vector<double> found;
        for (const Opening& opening : prices.openings(problem.modes(operation)[0], from, until))
            found.push_back(opening.delay.slope);
        return found;
    }
};

TEST_F(DelayPricesTest, AnOpeningCostsTheWeightsOfTheLatePartsThatItHoldsUp) {
    EXPECT_EQ(prices_on(0, 0, 1'000), (std::vector<double>{0, 0, 0, 3}));
    EXPECT_EQ(prices_on(3, 0, 1'000), (std::vector<double>{0, 7, 9}));
}

TEST_F(DelayPricesTest, APartThatIsBroughtForwardCountsAsLate) {
    prices.bring_forward(1, 70);
    EXPECT_EQ(prices_on(0, 0, 1'000), (std::vector<double>{0, 0, 5, 8}));
    prices.reset_due(1);
    EXPECT_EQ(prices_on(0, 0, 1'000), (std::vector<double>{0, 0, 0, 3}));
}

TEST_F(DelayPricesTest, BeyondItsSpanOfTimeAStoredPriceStandsIn) {
    EXPECT_EQ(prices_on(3, 0, 105), (std::vector<double>{7, 9}));
    EXPECT_EQ(prices_on(3, 101, 1'000), (std::vector<double>{0, 7}));
}

TEST_F(DelayPricesTest, ARoutePassesADelayOnOnceItsWaitsAreUsedUp) {
    const Hinge own = prices.along_route(2).back();
    EXPECT_EQ(own.at(90), 0);
    EXPECT_EQ(own.at(92), 14);
}

}  // namespace
}  // namespace isleplan::memetic
