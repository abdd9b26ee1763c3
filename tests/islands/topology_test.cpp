#include "islands/topology.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>
#include <string>

#include "islands/mpi/layout.hpp"
#include "isleplan/model/errors.hpp"

namespace isleplan {
namespace {

std::string drawn(const std::vector<Edge>& edges) {
    std::string text;
    for (const Edge& edge : edges) text += std::to_string(edge.from) + std::to_string(edge.to) + " ";
    return text;
}

std::string drawn(std::string_view name, int islands) { return drawn(make_topology(name, islands, 1)); }

std::set<int> neighbours(const std::vector<Edge>& edges, int island) {
    std::set<int> found;
    for (const Edge& edge : edges) {
        if (edge.from == island) found.insert(edge.to);
    }
    return found;
}

std::set<int> reached(const std::vector<Edge>& edges, int start) {
    std::set<int> found{start};
    for (std::size_t before = 0; before != found.size();) {
        before = found.size();
        for (const Edge& edge : edges) {
            if (found.contains(edge.from)) found.insert(edge.to);
        }
    }
    return found;
}

TEST(Topology, OneAndTwoIslands) {
    for (const std::string_view name : topology_names()) {
        EXPECT_EQ(drawn(name, 1), "") << name;
        EXPECT_EQ(drawn(name, 2), name == "isolated" ? "" : "01 10 ") << name;
    }
}

TEST(Topology, ThreeIslands) {
    EXPECT_EQ(drawn("isolated", 3), "");
    EXPECT_EQ(drawn("ring", 3), "01 12 20 ");
    for (const char* name : {"star", "hypercube"}) EXPECT_EQ(drawn(name, 3), "01 02 10 20 ") << name;
    for (const char* name : {"biring", "torus", "random", "complete", "small-world", "dynamic"}) {
        EXPECT_EQ(drawn(name, 3), "01 02 10 12 20 21 ") << name;
    }
}

TEST(Topology, LargerShapes) {
    EXPECT_EQ(drawn("biring", 4), "01 03 10 12 21 23 30 32 ");
    EXPECT_EQ(drawn("star", 4), "01 02 03 10 20 30 ");
    EXPECT_EQ(drawn("hypercube", 6), "01 02 04 10 13 15 20 23 31 32 40 45 51 54 ");
    EXPECT_EQ(make_topology("complete", 9, 1).size(), 72);
    EXPECT_EQ(drawn("torus", 7), drawn("biring", 7));
    EXPECT_EQ(neighbours(make_topology("torus", 12, 1), 3), (std::set{0, 2, 7, 11}));  // 3 rows of 4
    EXPECT_EQ(neighbours(make_topology("torus", 8, 1), 4), (std::set{0, 5, 7}));
}

TEST(Topology, RandomIsStronglyConnectedWithTwoEdgesOut) {
    for (int islands = 3; islands < 20; ++islands) {
        const std::vector<Edge> edges = make_topology("random", islands, 5);
        for (int island = 0; island < islands; ++island) {
            EXPECT_EQ(neighbours(edges, island).size(), 2);
            EXPECT_EQ(reached(edges, island).size(), islands);
        }
    }
    EXPECT_NE(drawn(make_topology("random", 9, 1)), drawn(make_topology("random", 9, 2)));
}

TEST(Topology, ASmallWorldIsALatticeWithAFewShortcuts) {
    constexpr int islands = 100;
    const std::vector<Edge> edges = make_topology("small-world", islands, 5);
    std::map<int, int> by_length;
    for (const auto& [from, to] : edges) {
        EXPECT_TRUE(neighbours(edges, to).contains(from));
        ++by_length[std::min({std::abs(from - to), islands - std::abs(from - to), 3})];
    }
    EXPECT_EQ(by_length, (std::map<int, int>{{1, 200}, {2, 160}, {3, 40}}));
    EXPECT_NE(edges, make_topology("small-world", islands, 6));
}

TEST(Topology, EachEpochHasARingOfItsOwn) {
    std::set<std::vector<int>> rings;
    for (int epoch = 1; epoch <= 20; ++epoch) {
        const std::vector<int> ring = ring_of_epoch(12, 5, epoch);
        int length = 1;
        for (int island = ring[0]; island != 0 && length <= 12; island = ring[island]) ++length;
        EXPECT_EQ(length, 12);
        rings.insert(ring);
    }
    EXPECT_EQ(rings.size(), 20);
    EXPECT_FALSE(rings.contains(ring_of_epoch(12, 6, 1)));
}

TEST(Topology, CustomEdgesLoseLoopsAndDoubles) {
    EXPECT_EQ(drawn(custom_topology({{2, 0}, {1, 1}, {0, 1}, {2, 0}}, 3)), "01 20 ");
    EXPECT_EQ(drawn(custom_topology({{0, 0}}, 1)), "");
}

TEST(Topology, RefusesWhatCannotBe) {
    EXPECT_THROW((void)custom_topology({{0, 2}}, 2), InputError);
    EXPECT_THROW((void)custom_topology({{-1, 0}}, 2), InputError);
    EXPECT_THROW((void)make_topology("rings", 4, 1), InputError);
    EXPECT_THROW((void)make_topology("complete", 65'536, 1), InputError);
}

TEST(Layout, EachIslandHasOneRank) {
    for (int ranks = 1; ranks < 12; ++ranks) {
        for (int islands = 1; islands < 30; ++islands) {
            const Layout layout = Layout::even(ranks, islands);
            int next = 0;
            for (int rank = 0; rank < ranks; ++rank) {
                const IslandRange range = even_share(rank, ranks, islands);
                EXPECT_EQ(range.first, next);
                EXPECT_EQ(range.count > 0, rank < islands);
                EXPECT_LE(range.count, (islands + ranks - 1) / ranks);
                for (; range.contains(next); ++next) EXPECT_EQ(layout.rank_of(next), rank);
            }
            EXPECT_EQ(next, islands);
        }
    }
}

}  // namespace
}  // namespace isleplan
