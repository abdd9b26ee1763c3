#include "search/memetic/population/breeding.hpp"

#include <gtest/gtest.h>

#include "support/evolved.hpp"
#include "support/graph_sample.hpp"

namespace isleplan::memetic {
namespace {

Solution another_solution(const Sample& sample, std::uint64_t seed) {
    return solution_of(sample.problem, test::random_schedule(sample.instance, seed + 1));
}

TEST(Breeding, KeepsThePrecedences) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        Sample sample(test::random_orders(seed), seed);
        const Problem& problem = sample.problem;
        const Solution father = another_solution(sample, seed);
        Solution child = crossover(problem, sample.graph.solution(), father, random_parts(problem, 0.3, sample.random));
        scatter_part(problem, child, sample.random);
        move_part(problem, child, seed % 2 == 0, sample.random);
        sample.graph.load(child);
        ASSERT_NO_FATAL_FAILURE(sample.expect_as_if_built_anew()) << seed;
    }
}

TEST(Breeding, ASpliceIsValidAndNoWorse) {
    int gains = 0;
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        Sample sample(test::random_orders(seed), seed);
        const ScoredSolution mother = scored(sample.problem, sample.graph.solution());
        const ScoredSolution child = best_splice(sample.problem, mother, another_solution(sample, seed), test::never);
        sample.graph.load(child.solution);
        ASSERT_NO_FATAL_FAILURE(sample.expect_as_if_built_anew()) << seed;
        ASSERT_EQ(child.score.makespan, sample.graph.makespan()) << seed;
        ASSERT_LE(child.score, mother.score) << seed;
        gains += child.score < mother.score ? 1 : 0;
    }
    EXPECT_GT(gains, 50);
}

}  // namespace
}  // namespace isleplan::memetic
