#include "search/memetic/population/survival.hpp"

#include <gtest/gtest.h>

namespace isleplan::memetic {
namespace {

/// Four operations in one order, so that only the machines tell individuals apart.
Individual on(std::vector<MachineId> machines, Time makespan) {
    return {makespan_score(makespan), {3, 2, 1, 0}, std::move(machines)};
}

TEST(Survival, PrefersADistantCandidateToABetterNeighbour) {
    const Individual best = on({0, 0, 0, 0}, 10);
    const Individual near = on({0, 0, 0, 1}, 11);
    const Individual far = on({1, 1, 1, 1}, 20);
    const std::vector candidates{far, near, best, best};
    EXPECT_EQ(survivors(candidates, {.count = 2, .elite = 1, .spacing = 1}, 2), (std::vector{best, near}));
    EXPECT_EQ(survivors(candidates, {.count = 2, .elite = 1, .spacing = 2}, 2), (std::vector{best, far}));
    EXPECT_EQ(survivors(candidates, {.count = 3, .elite = 1, .spacing = 2}, 2), (std::vector{best, far, near}));
    EXPECT_EQ(survivors(candidates, {.count = 2, .elite = 2, .spacing = 2}, 2), (std::vector{best, best}));
}

TEST(Survival, DiversityIsTheMeanDistanceFromTheBest) {
    const Individual best = on({0, 0, 0, 0}, 10);
    EXPECT_EQ(diversity(std::vector{best, best}, 2), 0);
    EXPECT_EQ(diversity(std::vector{on({1, 1, 1, 1}, 20), best, on({0, 0, 0, 1}, 11)}, 2), 0.625);
}

TEST(Survival, AMigrantThatLeavesStillKeepsWorseCandidatesAway) {
    Individual migrant = on({0, 0, 0, 0}, 10);
    migrant.sender = 3;
    const Individual near = on({0, 0, 0, 1}, 11);
    const Individual far = on({1, 1, 1, 1}, 20);
    Survival rule{.count = 1, .elite = 0, .spacing = 2};
    EXPECT_EQ(survivors({near, far, migrant}, rule, 2), std::vector{migrant});
    rule.migrants_stay = false;
    EXPECT_EQ(survivors({near, far, migrant}, rule, 2), std::vector{far});
    EXPECT_EQ(survivors({near, far}, rule, 2), std::vector{near});
}

TEST(Survival, PlacesCountHowFarAnOperationHasMoved) {
    const Individual forward = on({0, 0, 0, 0}, 10);
    const Individual last_first{makespan_score(10), {2, 1, 0, 3}, {0, 0, 0, 0}};
    const auto distance = [&](Metric metric) {
        return Sequences(forward, metric, 1).distance_to({last_first, metric, 1});
    };
    EXPECT_EQ(distance(Metric::places), 6);
    EXPECT_EQ(distance(Metric::neighbours), 2);
}

}  // namespace
}  // namespace isleplan::memetic
