#include "search/memetic/population/survival.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "support/evolved.hpp"

namespace isleplan::memetic {
namespace {

/// Four operations in one order, so that only the machines tell individuals apart.
Individual on(std::vector<MachineId> machines, Time makespan) {
    return {makespan_score(makespan), {3, 2, 1, 0}, std::move(machines)};
}

std::vector<Individual> surviving(const std::vector<Individual>& candidates, Survival rule) {
    std::vector<const Individual*> pointers(candidates.size());
    std::ranges::transform(candidates, pointers.begin(), [](const Individual& one) { return &one; });
    const std::vector<std::size_t> places = survivors(pointers, rule, 2, test::never).value();
    std::vector<Individual> chosen(places.size());
    std::ranges::transform(places, chosen.begin(), [&](std::size_t place) { return candidates[place]; });
    return chosen;
}

TEST(Survival, ALongChoiceCanBeHalted) {
    Individual large{makespan_score(1), std::vector<Priority>(20'000), std::vector<MachineId>(20'000)};
    std::iota(large.priority.begin(), large.priority.end(), 0);
    const std::vector<const Individual*> candidates(60, &large);
    EXPECT_FALSE(survivors(candidates, {.count = 50}, 1, [] { return true; }));
}

TEST(Survival, PrefersADistantCandidateToABetterNeighbour) {
    const Individual best = on({0, 0, 0, 0}, 10);
    const Individual near = on({0, 0, 0, 1}, 11);
    const Individual far = on({1, 1, 1, 1}, 20);
    const std::vector candidates{far, near, best, best};
    EXPECT_EQ(surviving(candidates, {.count = 2, .elite = 1, .spacing = 1}), (std::vector{best, near}));
    EXPECT_EQ(surviving(candidates, {.count = 2, .elite = 1, .spacing = 2}), (std::vector{best, far}));
    EXPECT_EQ(surviving(candidates, {.count = 3, .elite = 1, .spacing = 2}), (std::vector{best, far, near}));
    EXPECT_EQ(surviving(candidates, {.count = 2, .elite = 2, .spacing = 2}), (std::vector{best, best}));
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
    EXPECT_EQ(surviving({near, far, migrant}, rule), std::vector{migrant});
    rule.migrants_stay = false;
    EXPECT_EQ(surviving({near, far, migrant}, rule), std::vector{far});
    EXPECT_EQ(surviving({near, far}, rule), std::vector{near});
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
