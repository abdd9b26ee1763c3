#include <gtest/gtest.h>

#include <numeric>

#include "isleplan/model/checker.hpp"
#include "search/memetic/graph/graph.hpp"
#include "search/memetic/pieces/windows.hpp"
#include "search/memetic/tabu/job_shop/block_moves.hpp"
#include "search/memetic/tabu/job_shop/job_tabu.hpp"
#include "support/evolved.hpp"
#include "support/random_job_shop.hpp"
#include "support/random_schedule.hpp"

namespace isleplan::memetic {
namespace {

using NodeId = JobGraph::NodeId;

/// The tuned graph of a random solution for a random job shop.
struct JobSample {
    explicit JobSample(std::uint64_t seed)
        : instance(test::random_job_shop(seed, {.parts = 9, .operations_per_part = 6, .plants = 2})), random{seed} {
        graph.load(first.order);
    }

    Instance instance;
    Random random;
    Problem problem{instance};
    Solution first = solution_of(problem, test::random_schedule(instance, random.below(1000)));
    JobGraph graph{job_shop_of(problem, first)};
};

/// A node and up to `most` - 1 of those before it on its machine, back in time as a critical path lists them.
std::vector<NodeId> random_stretch(JobSample& sample, int most) {
    std::vector<NodeId> nodes;
    NodeId node = sample.graph.order()[sample.random.below(sample.graph.order().size())];
    for (int left = sample.random.between(2, most); left > 0 && !sample.graph.is_sentinel(node); --left) {
        nodes.push_back(node);
        node = sample.graph[node].before;
    }
    return nodes;
}

void expect_as_the_plain_graph(const JobSample& sample) {
    const Solution solution{sample.graph.operations(), sample.first.machine};
    const Schedule schedule =
        earliest_schedule(sample.instance, solution.order, individual_of(sample.problem, {solution}).machine);
    ASSERT_EQ(broken_rules(sample.instance, schedule), std::vector<std::string>{});
    const Graph plain(sample.problem, solution);
    ASSERT_EQ(sample.graph.makespan(), plain.makespan());
    for (const NodeId node : sample.graph.order()) {
        ASSERT_EQ(sample.graph[node].start(), plain.head(sample.graph.operation(node)));
        ASSERT_EQ(sample.graph[node].tail, plain.tail(sample.graph.operation(node)));
    }
}

TEST(JobGraph, AgreesWithThePlainGraphAfterEveryMove) {
    int moves = 0;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        SCOPED_TRACE(seed);
        JobSample sample(seed);
        ASSERT_TRUE(sample.problem.reduction().features.are_within(JobShop::exact));
        for (int turn = 0; turn < 20; ++turn) {
            const std::vector<NodeId> nodes = random_stretch(sample, 5);
            if (nodes.size() < 2) continue;
            if (turn % 2 == 0 && sample.graph.can_move_behind(nodes.back(), nodes.front())) {
                sample.graph.move_behind(nodes.back(), nodes.front());
            } else if (sample.graph.can_move_ahead(nodes.front(), nodes.back())) {
                sample.graph.move_ahead(nodes.front(), nodes.back());
            } else {
                continue;
            }
            if (++moves % 7 == 0) sample.graph.sort_order();
            ASSERT_NO_FATAL_FAILURE(expect_as_the_plain_graph(sample));
        }
    }
    EXPECT_GT(moves, 500);
}

TEST(JobGraph, ACriticalPathRunsWithoutAGapToTheMakespan) {
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        JobSample sample(seed);
        std::vector<NodeId> path;
        sample.graph.trace_critical_path(sample.random, path);
        JobGraph::Length time = sample.graph.makespan();
        ASSERT_FALSE(path.empty()) << seed;
        for (const NodeId node : path) {
            ASSERT_EQ(sample.graph[node].end, time) << seed;
            time = sample.graph[node].start();
        }
    }
}

/// The longest path through `nodes` if they ran in this order between the machine's nodes `before` and `after`.
JobGraph::Length path_through(const JobGraph& graph, const std::vector<NodeId>& nodes, NodeId before, NodeId after) {
    JobGraph::Length end = graph[before].end;
    JobGraph::Length longest = 0;
    for (const NodeId node : nodes) {
        end = std::max(end, graph[node - 1].end) + graph[node].duration;
        longest = std::max(longest, end + graph[node + 1].tail);
    }
    return std::max(longest, end + graph[after].tail);
}

template <int direction>
int expect_plain_scores(const JobGraph& graph, const std::vector<NodeId>& stretch) {
    const Block<direction> block(graph, stretch);
    int offers = 0;
    const auto check = [&](int from, int to, JobGraph::Length score) {
        std::vector<NodeId> nodes;
        for (int passed = from + 1; passed <= to; ++passed) nodes.push_back(block[passed]);
        nodes.push_back(block[from]);
        if (direction < 0) std::ranges::reverse(nodes);
        const NodeId first = block[direction > 0 ? from : to];
        const NodeId last = block[direction > 0 ? to : from];
        EXPECT_EQ(score, path_through(graph, nodes, graph[first].before, graph[last].after));
        ++offers;
    };
    block.offer_moves_to_end(check);
    block.offer_moves_of_first(1, check);
    return offers;
}

TEST(JobGraph, SharedSumsScoreEachMoveAsAWalkThroughItDoes) {
    int offers = 0;
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        SCOPED_TRACE(seed);
        JobSample sample(seed);
        const std::vector<NodeId> stretch = random_stretch(sample, 8);
        offers += expect_plain_scores<+1>(sample.graph, stretch) + expect_plain_scores<-1>(sample.graph, stretch);
    }
    EXPECT_GT(offers, 1000);
}

TEST(Windows, SearchedApartTheyNeverLengthenTheWhole) {
    int gains = 0;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        SCOPED_TRACE(seed);
        JobSample sample(seed);
        const Time before = sample.graph.makespan();
        const Windows windows(sample.graph, sample.random.between(1, 10), sample.random.between(5, 20));
        std::vector<OperationId> order = windows.operations();
        for (int window = 0; window < windows.count(); ++window) {
            const JobShop shop = windows.shop_of(window);
            std::vector<OperationId> own(shop.operation_count);
            std::iota(own.begin(), own.end(), 0);
            Effort effort({}, test::never);
            effort.allow(50'000);
            ASSERT_LE(JobTabuSearch(shop, 1, sample.random, effort).improve(own, before, 50), before);
            windows.reorder(window, own, order);
        }
        sample.graph.load(order);
        ASSERT_NO_FATAL_FAILURE(expect_as_the_plain_graph(sample));
        ASSERT_LE(sample.graph.makespan(), before);
        gains += sample.graph.makespan() < before ? 1 : 0;
    }
    EXPECT_GT(gains, 50);
}

}  // namespace
}  // namespace isleplan::memetic
