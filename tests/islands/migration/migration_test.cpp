#include "islands/migration/migration.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

namespace isleplan {
namespace {

Individual individual(Time makespan, Priority gene = 0) { return {makespan_score(makespan), {gene}, {}}; }

Island island_of(const std::vector<Time>& makespans) {
    Island island;
    for (const Time makespan : makespans) island.population.push_back(individual(makespan));
    island.best = individual(*std::min_element(makespans.begin(), makespans.end()));
    return island;
}

std::vector<Time> makespans(const std::vector<Individual>& individuals) {
    std::vector<Time> all;
    all.reserve(individuals.size());
    for (const Individual& one : individuals) all.push_back(one.score.makespan);
    return all;
}

/// Lands the migrants of sources 0, 1, ..., the last source first, and gives their links.
std::vector<Link> land(Island& island, const std::vector<std::vector<Individual>>& by_source,
                       const MigrationSettings& settings = {}, std::uint64_t seed = 1) {
    std::vector<Link> links(by_source.size());
    std::vector<Arrival> arrivals;
    for (int source = static_cast<int>(links.size()) - 1; source >= 0; --source) {
        links[source].edge.from = source;
        for (const Individual& migrant : by_source[source]) arrivals.push_back({&migrant, &links[source]});
    }
    take_in(island, arrivals, settings, seed);
    return links;
}

TEST(Emigrants, TheBestLeaveOrAllIfThereAreTooFew) {
    const Island island = island_of({30, 10, 40, 20});
    EXPECT_EQ(makespans(choose_emigrants(island, {.migrants = 2}, 1)), (std::vector<Time>{10, 20}));
    EXPECT_EQ(choose_emigrants(island, {.migrants = 9}, 1).size(), 4);
}

TEST(Emigrants, RandomOnesAreDistinctAndMayBeAnyone) {
    Island island = island_of({30, 10, 40, 20});
    std::set<Time> left;
    for (island.generation = 1; island.generation < 20; ++island.generation) {
        const auto pair = makespans(choose_emigrants(island, {.migrants = 2, .emigrants = Emigrants::random}, 1));
        EXPECT_NE(pair.at(0), pair.at(1));
        left.insert(pair.begin(), pair.end());
    }
    EXPECT_EQ(left.size(), 4);
}

TEST(Acceptance, TheBestArrivalsReplaceTheWorstHalf) {
    Island island = island_of({30, 10, 50, 20, 40});
    const auto links = land(island, {{individual(7), individual(99)}, {individual(5), individual(8)}});
    EXPECT_EQ(makespans(island.population), (std::vector<Time>{30, 10, 5, 20, 7}));
    EXPECT_EQ(island.best.score.makespan, 5);
    EXPECT_TRUE(links[0].accepted == 1 && links[0].improved == 0 && links[0].led_to_best == 0);
    EXPECT_TRUE(links[1].accepted == 1 && links[1].improved == 1 && links[1].led_to_best == 1);
}

TEST(Acceptance, TheLowerSourceWinsATie) {
    Island island = island_of({10, 20});
    land(island, {{individual(15, 1)}, {individual(15, 2)}});
    Individual from_the_first = individual(15, 1);
    from_the_first.sender = 0;
    EXPECT_EQ(island.population[1], from_the_first);
}

TEST(Acceptance, CopiesAreDroppedAndTakeNoPlace) {
    Island island = island_of({10, 20, 30, 40});
    const auto links = land(island, {{individual(10), individual(10, 1)}, {individual(10, 1), individual(60)}});
    EXPECT_EQ(makespans(island.population), (std::vector<Time>{10, 20, 60, 10}));
    EXPECT_TRUE(links[0].accepted == 1 && links[1].accepted == 1);
    EXPECT_EQ(island.best, individual(10));
}

TEST(Acceptance, ACopyIsDroppedWhoeverSentTheResident) {
    Island island = island_of({10, 20, 30, 40});
    EXPECT_EQ(land(island, {{}, {individual(15)}})[1].accepted, 1);
    EXPECT_EQ(land(island, {{individual(15)}})[0].accepted, 0);
}

TEST(Credit, AGenerationsLastNewBestCountsOnceForEachEdgeThatBroughtAParent) {
    Island island = island_of({10, 20});
    std::vector<Link> links{{{1, 0}}, {{2, 0}}, {{3, 0}}};
    offer_best(island, individual(9), std::vector{1});
    offer_best(island, individual(8), std::vector{2, none, 3, 2});
    offer_best(island, individual(8, 1), std::vector{1});
    credit_best_senders(island, links);
    credit_best_senders(island, links);
    EXPECT_EQ(island.best, individual(8));
    EXPECT_TRUE(links[0].led_to_best == 0 && links[1].led_to_best == 1 && links[2].led_to_best == 1);
}

TEST(Acceptance, AnyoneButTheBestMayBeReplacedAtRandom) {
    std::set<std::size_t> replaced;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        Island island = island_of({30, 10, 40, 20});
        land(island, {{individual(1)}}, {.replacement = Replacement::random}, seed);
        const std::vector<Time> after = makespans(island.population);
        replaced.insert(std::find(after.begin(), after.end(), 1) - after.begin());
    }
    EXPECT_EQ(replaced, (std::set<std::size_t>{0, 2, 3}));
}

TEST(Acceptance, ALoneResidentStays) {
    Island island = island_of({10});
    EXPECT_EQ(land(island, {{individual(1)}})[0].accepted, 0);
    EXPECT_EQ(island.population[0].score.makespan, 10);
}

}  // namespace
}  // namespace isleplan
