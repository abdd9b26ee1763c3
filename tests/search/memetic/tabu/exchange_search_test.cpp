#include "search/memetic/tabu/exchange_search.hpp"

#include <gtest/gtest.h>

#include <string>

#include "isleplan/model/builder.hpp"
#include "search/memetic/method.hpp"
#include "search/memetic/tabu/plant_exchange.hpp"

namespace isleplan::memetic {
namespace {

/// Two far plants, and parts of which 7, 5 and 4 are first in the north. Only 7 and 7 beside 5, 5 and 4 end by 15.
class FarTwins : public testing::Test {
protected:
    static Instance make_instance() {
        InstanceSpec spec;
        spec.plants = {{"north", {"N1", "N2"}}, {"south", {"S1", "S2"}}};
        spec.plant_transport = 20;
        for (const Time time : {7, 5, 4, 7, 5}) {
            PartSpec& part = spec.parts.emplace_back();
            part.name = std::to_string(spec.parts.size());
            part.in_order = true;
            part.operations = {{"first", {{"N1", time}, {"S1", time}}}, {"second", {{"N2", 1}, {"S2", 1}}}};
        }
        return build_instance(spec);
    }

    const Instance instance = make_instance();
    const Problem problem{instance};
    const Solution start{{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, {0, 1, 0, 1, 0, 1, 2, 3, 2, 3}};
    const Halt never = [] { return false; };
    Effort effort{{}, never};
};

TEST_F(FarTwins, AnExchangeKeepsPartsWholeAndLeavesRoomForTheMakespanToBeat) {
    ASSERT_EQ(scored(problem, start).score.makespan, 17);
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        Random random{seed};
        const Solution exchanged = exchanged_between_plants(problem, start, 16, random, effort);
        EXPECT_EQ(plant_moves(problem, exchanged), 0);
        EXPECT_EQ(scored(problem, exchanged).score.makespan, 15);
    }
}

TEST_F(FarTwins, TheSearchEndsWithItsBestThoughItGoesOnFromWorse) {
    EXPECT_GT(choose_method(problem.reduction()).shortening.exchange_rate, 0);
    Graph graph(problem, start);
    Random random{1};
    exchange_search(graph, graph.makespan(), 0.2, 1e6, random, effort);
    EXPECT_EQ(graph.makespan(), 15);
}

}  // namespace
}  // namespace isleplan::memetic
