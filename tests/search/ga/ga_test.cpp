#include "search/ga/ga.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <set>
#include <stdexcept>

#include "isleplan/model/checker.hpp"
#include "search/ga/diversity.hpp"
#include "search/ga/operators.hpp"
#include "search/ga/selection.hpp"
#include "support/example.hpp"
#include "support/random_orders.hpp"

namespace isleplan::ga {
namespace {

using Priorities = std::vector<Priority>;

const Halt never = [] { return false; };

using test::example;

SearchSettings with_population(int population) {
    SearchSettings settings;
    settings.algorithm = Algorithm::ga;
    settings.population = population;
    return settings;
}

Priorities shuffled(int size, Random& random) {
    Priorities priority(size);
    randomise(priority, random);
    return priority;
}

std::vector<Island> empty_islands(int count) {
    std::vector<Island> islands(count);
    for (int index = 0; index < count; ++index) islands[index].index = index;
    return islands;
}

Advance step(Search& search, std::span<Island> islands, const Halt& halt = never) {
    std::vector<Island*> pointers;
    for (Island& island : islands) pointers.push_back(&island);
    return search.advance(pointers, halt);
}

std::vector<Island> evolved(const Instance& instance, const SearchSettings& settings, int generations, int count = 1,
                            int threads = 1) {
    const auto search = make_ga(instance, settings, threads);
    std::vector<Island> islands = empty_islands(count);
    while (islands.front().generation < generations) EXPECT_FALSE(step(*search, islands).halted);
    return islands;
}

Priorities plain_crossover(Priorities child, const Priorities& other, Random random) {
    std::vector<std::size_t> places;
    std::set<Priority> given_up;
    std::uint64_t bits = 0;
    for (std::size_t place = 0; place < child.size(); ++place, bits >>= 1U) {
        if (place % 64 == 0) bits = random.next();
        if ((bits & 1U) == 0) continue;
        places.push_back(place);
        given_up.insert(child[place]);
    }
    auto place = places.begin();
    for (const Priority value : other) {
        if (given_up.contains(value)) child[*place++] = value;
    }
    return child;
}

TEST(GaOperators, CrossoverEqualsThePlainOne) {
    Random random{1};
    for (int size = 1; size <= 200; ++size) {
        Crossover crossover(size);
        for (int round = 0; round < 5; ++round) {
            Priorities child = shuffled(size, random);
            const Priorities other = shuffled(size, random);
            const Priorities expected = plain_crossover(child, other, random);
            crossover.cross(child, other, random);
            ASSERT_EQ(child, expected);
        }
    }
}

TEST(GaOperators, MutationSwapsAnyTwo) {
    Random random{1};
    std::set<Priorities> seen;
    for (int round = 0; round < 100; ++round) {
        Priorities priority = {0, 1, 2};
        mutate(priority, random);
        seen.insert(priority);
    }
    EXPECT_EQ(seen, (std::set<Priorities>{{0, 2, 1}, {1, 0, 2}, {2, 1, 0}}));
}

TEST(GaOperators, TheWheelWeighsByDistanceFromTheWorst) {
    const std::vector<Individual> parents = {{makespan_score(13), {}, {}}, {makespan_score(10), {}, {}}};
    const std::vector<Individual> offspring = {
        {makespan_score(12), {}, {}}, {makespan_score(13), {}, {}}, {makespan_score(12), {}, {}}};
    Wheel wheel;
    wheel.fill(parents, offspring);
    Random random{1};
    std::vector<double> shares(5);
    for (int spin = 0; spin < 100'000; ++spin) shares[wheel.spin(random)] += 1e-5;
    EXPECT_THAT(shares, testing::Pointwise(testing::DoubleNear(0.005), {0.1, 0.4, 0.2, 0.1, 0.2}));
}

TEST(GaOperators, SelectionKeepsTheEliteAndThoseDrawn) {
    Random random{1};
    Selection selection;
    for (int round = 0; round < 300; ++round) {
        const int places = random.between(1, 12);
        const int elite = random.between(0, places);
        std::vector<Individual> all(places + random.between(0, places));
        for (Priority name = 0; Individual & one : all) one = {makespan_score(random.below<Time>(6)), {name++}, {}};

        std::vector<Individual> expected = all;
        std::ranges::stable_sort(expected, {}, &Individual::score);
        expected.resize(elite);
        Wheel wheel;
        wheel.fill(all);
        for (Random same = random; std::ssize(expected) < places;) expected.push_back(all[wheel.spin(same)]);

        selection.select(std::span(all).first(places), std::span(all).subspan(places), elite, random);
        all.resize(places);
        ASSERT_THAT(all, testing::UnorderedElementsAreArray(expected));
    }
}

TEST(GaCredit, ANewBestNamesTheSenderOfItsParentAndOffspringInheritNone) {
    const Instance instance = test::random_instance(3, {.parts = 12, .operations_per_part = 6});
    SearchSettings settings = with_population(20);
    settings.crossover_rate = 0;
    settings.mutation_rate = 1;
    const auto is_one_swap_from = [](const Individual& child, const Individual& parent) {
        return std::inner_product(child.priority.begin(), child.priority.end(), parent.priority.begin(), 0, std::plus(),
                                  std::not_equal_to()) == 2;
    };
    int new_bests = 0;
    for (const int threads : {1, 3}) {
        const auto search = make_ga(instance, settings, threads);
        std::vector<Island> islands = evolved(instance, settings, 0);
        Island& island = islands.front();
        while (island.generation < 40) {
            for (int place = 0; Individual & one : island.population) one.sender = place++;
            const Island before = island;
            step(*search, islands);
            for (const Individual& one : island.population) {
                EXPECT_TRUE(one.sender == none || one == before.population[one.sender]);
            }
            if (island.best == before.best) continue;
            ++new_bests;
            ASSERT_THAT(island.best_senders, testing::ElementsAre(testing::Ge(0), none));
            EXPECT_TRUE(is_one_swap_from(island.best, before.population[island.best_senders[0]]));
        }
    }
    EXPECT_GT(new_bests, 4);
}

TEST(GaHalt, CountsTheWorkOfAnUnfinishedGeneration) {
    const Instance instance = test::random_instance(3, {.parts = 200});
    const SearchSettings settings = with_population(20'000);
    std::vector<Island> islands = empty_islands(1);
    const auto work_before_poll = [&](int polls) {
        return step(*make_ga(instance, settings, 1), islands, [&] { return --polls <= 0; }).unfinished_evaluations;
    };
    EXPECT_EQ(work_before_poll(1), 1);
    EXPECT_GT(work_before_poll(2), 1);
    EXPECT_EQ(work_before_poll(3), 2 * work_before_poll(2));
    EXPECT_EQ(step(*make_ga(instance, with_population(50), 3), islands).unfinished_evaluations, 0);
}

TEST(GaDiversity, RunsFromCopiesToAllPermutations) {
    const auto diversity = [](const std::vector<Priorities>& priorities) {
        std::vector<Individual> population;
        for (const Priorities& priority : priorities) population.push_back({{}, priority, {}});
        return priority_diversity(population);
    };
    EXPECT_EQ(diversity({}), 0);
    EXPECT_EQ(diversity({{0}, {0}}), 0);
    EXPECT_EQ(diversity({{2, 0, 1}, {2, 0, 1}, {2, 0, 1}}), 0);
    EXPECT_EQ(diversity({{0, 1, 2}, {1, 0, 2}}), 0.25);
    EXPECT_EQ(diversity({{0, 1, 2}, {2, 1, 0}}), 1);
}

TEST(Ga, FindsThePapersResultInEachOf20Seeds) {
    const Instance instance = example("moon-5x21-fixed.json");
    SearchSettings settings = defaults_of(Algorithm::ga, instance, Objective::makespan).settings;
    for (settings.seed = 1; settings.seed <= 20; ++settings.seed) {
        EXPECT_EQ(evolved(instance, settings, 200).front().best.score.makespan, 1363) << "seed " << settings.seed;
    }
}

TEST(Ga, KeepsItsBooksAtEverySetting) {
    Random random{1};
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        const Instance instance = test::random_instance(seed);
        SearchSettings settings = with_population(random.between(1, seed % 2 == 0 ? 2 : 20));
        settings.decoder = random.chance(0.5) ? Decoder::rounds : Decoder::path;
        settings.elite = random.between(0, settings.population);
        settings.crossover_rate = random.below(3) * 0.5;
        settings.mutation_rate = random.below(3) * 0.5;
        const auto search = make_ga(instance, settings, 1);
        const Island island = evolved(instance, settings, 5).front();

        ASSERT_EQ(std::ssize(island.population), settings.population);
        EXPECT_EQ(search->schedule(island.best).makespan(), island.best.score.makespan);
        for (const Individual& one : island.population) {
            EXPECT_TRUE(std::ranges::is_permutation(one.priority, shuffled(instance.operation_count(), random)));
            EXPECT_EQ(search->schedule(one).makespan(), one.score.makespan);
        }
        const Time least = std::ranges::min(island.population, {}, &Individual::score).score.makespan;
        EXPECT_TRUE(settings.elite > 0 ? least == island.best.score.makespan : least >= island.best.score.makespan);
    }
}

TEST(Ga, ScoresValidPlansByEachObjective) {
    for (std::uint64_t seed = 0; seed < 30 * test::all_objectives.size(); ++seed) {
        const Instance instance = test::random_orders(seed);
        SearchSettings settings = with_population(10);
        settings.objective = test::all_objectives.at(seed / 30);
        const auto search = make_ga(instance, settings, 1);
        const Island island = evolved(instance, settings, 5).front();
        for (const Individual& one : island.population) {
            const Schedule schedule = search->schedule(one);
            ASSERT_EQ(broken_rules(instance, schedule), std::vector<std::string>{}) << seed;
            ASSERT_EQ(score_of(instance, schedule, settings.objective), one.score) << seed;
        }
    }
}

TEST(Ga, CountsOnlyTheOffspringThatChanged) {
    const Instance instance = example("moon-5x21.json");
    const auto evaluations = [&](double crossover_rate, double mutation_rate) {
        SearchSettings settings = with_population(100);
        settings.crossover_rate = crossover_rate;
        settings.mutation_rate = mutation_rate;
        return static_cast<double>(evolved(instance, settings, 100).front().evaluations);
    };
    EXPECT_EQ(evaluations(0, 0), 100);
    EXPECT_EQ(evaluations(1, 0), 10'100);
    EXPECT_EQ(evaluations(0, 1), 10'100);
    EXPECT_NEAR(evaluations(0.8, 0.2), 100 + 8'400, 150);
}

TEST(Ga, GivesOneResultOnAnyThreads) {
    const Instance instance = example("ragged-12x50.json");
    for (const int population : {1, 2, 30}) {
        for (const int count : {1, 2, 5}) {
            const std::vector<Island> expected = evolved(instance, with_population(population), 3, count);
            for (const int threads : {2, 3, 7}) {
                EXPECT_EQ(evolved(instance, with_population(population), 3, count, threads), expected);
            }
        }
    }
}

TEST(Ga, GivesOneResultWhicheverIslandsShareACall) {
    const Instance instance = example("ragged-12x50.json");
    const auto search = make_ga(instance, with_population(20), 2);
    std::vector<Island> islands = empty_islands(3);
    step(*search, std::span(islands).first(1));
    step(*search, islands);
    step(*search, std::span(islands).last(2));
    EXPECT_EQ(islands, evolved(instance, with_population(20), 1, 3));
    EXPECT_NE(islands[0].population, islands[1].population);
}

/// Halts at ever later polls. Every island has then advanced or is untouched, and goes on as if nothing had happened.
void expect_clean_halts(const Instance& instance, int threads, int generation) {
    const SearchSettings settings = with_population(250);
    const std::vector<Island> before = evolved(instance, settings, generation, 3);
    const std::vector<Island> after = evolved(instance, settings, generation + 1, 3);
    const auto search = make_ga(instance, settings, threads);
    for (int polls = 0;; polls += 1 + polls / 4) {
        std::vector<Island> islands = before;
        std::atomic<int> left = polls;
        const Advance outcome = step(*search, islands, [&] { return left-- <= 0; });
        ASSERT_EQ(outcome.halted, islands != after);
        if (!outcome.halted) {
            EXPECT_GT(polls, 5);
            return;
        }
        ASSERT_TRUE(outcome.unfinished_best || generation >= 0);
        if (const auto& best = outcome.unfinished_best) {
            EXPECT_EQ(search->schedule(*best).makespan(), best->score.makespan);
        }
        for (Island& island : islands) {
            if (island == before[island.index]) step(*search, {&island, 1});
        }
        ASSERT_TRUE(islands == after);
    }
}

TEST(Ga, AHaltLeavesEachIslandWholeOrUntouched) {
    const Instance instance = example("plants-200x860.json");
    for (const int threads : {1, 2}) {
        for (const int generation : {-1, 0}) expect_clean_halts(instance, threads, generation);
    }
}

TEST(Ga, PassesOnWhatAThreadThrows) {
    const Instance instance = example("plants-200x860.json");
    const auto search = make_ga(instance, with_population(10'000), 2);
    std::vector<Island> islands = empty_islands(1);
    EXPECT_THROW(step(*search, islands, []() -> bool { throw std::runtime_error("lost"); }), std::runtime_error);
    EXPECT_EQ(islands, empty_islands(1));
}

TEST(Ga, FoundsAnIslandOnAGivenSchedule) {
    const Instance instance = example("plants-20x86.json");
    SearchSettings settings = with_population(10);
    const Individual known = evolved(instance, settings, 20).front().best;
    settings.start_from = make_ga(instance, settings, 1)->schedule(known);

    const Priorities founder = evolved(instance, settings, 0).front().population.front().priority;
    const auto priority_of = [&](OperationId operation) { return founder[operation]; };
    EXPECT_TRUE(std::ranges::is_sorted(settings.start_from->by_start(), std::greater(), priority_of));
}

}  // namespace
}  // namespace isleplan::ga
