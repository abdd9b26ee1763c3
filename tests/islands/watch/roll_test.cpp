#include "islands/watch/roll.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>

namespace isleplan {
namespace {

/// In heartbeats, as in a RankWatch.
constexpr int timeout = 50;

/// A job in which each heartbeat moves news by one neighbour.
class GossipingJob {
public:
    explicit GossipingJob(int ranks) {
        for (int rank = 0; rank < ranks; ++rank) rolls.emplace_back(rank, ranks);
    }

    void run(int heartbeats, const std::function<bool(int)>& is_cut_off) {
        const auto ranks = static_cast<int>(rolls.size());
        for (; heartbeats > 0; --heartbeats) {
            const std::vector<Roll> sent = rolls;
            for (int rank = 0; rank < ranks; ++rank) {
                for (const int other : heartbeat_neighbours(rank, ranks)) {
                    if (is_cut_off(rank) == is_cut_off(other)) rolls[rank].merge(other, sent[other].news());
                }
                rolls[rank].beat(1, timeout);
            }
        }
    }

    std::vector<Roll> rolls;
};

TEST(Roll, NeighboursAreMutualAndFew) {
    for (const int ranks : {2, 3, 8, 1000}) {
        for (const int other : heartbeat_neighbours(1, ranks)) {
            EXPECT_NE(other, 1);
            EXPECT_EQ(std::ranges::count(heartbeat_neighbours(other, ranks), 1), 1);
        }
    }
    EXPECT_EQ(heartbeat_neighbours(0, 1000).size(), 20);
}

TEST(Roll, EachSideOfACutFindsJustTheOtherSilentAndHasOneSpeaker) {
    constexpr int ranks = 24;
    const std::vector<std::function<bool(int)>> cuts{
        [](int rank) { return rank == 0; }, [](int rank) { return rank < 8; }, [](int rank) { return rank >= 12; },
        [](int rank) { return rank % 4 == 1; }};
    for (const auto& is_cut_off : cuts) {
        GossipingJob job(ranks);
        job.run(10, [](int /*rank*/) { return false; });
        job.run(timeout - 5, is_cut_off);
        EXPECT_TRUE(std::ranges::none_of(job.rolls, [](const Roll& roll) { return roll.any_silent(); }));
        job.run(15, is_cut_off);
        for (int rank = 0; rank < ranks; ++rank) {
            for (int other = 0; other < ranks; ++other)
                EXPECT_EQ(job.rolls[rank].any_silent(other, 1), is_cut_off(rank) != is_cut_off(other));
        }
        EXPECT_EQ(std::ranges::count_if(job.rolls, &Roll::speaks), 2);
    }
}

TEST(Roll, TheJobEndsOnlyWhenEveryRankThatIsLeftAgrees) {
    const auto last_is_cut_off = [](int rank) { return rank == 5; };
    GossipingJob job(6);
    job.run(timeout, last_is_cut_off);
    for (const int rank : {0, 1, 2, 4}) job.rolls[rank].agree_to_end();
    job.run(timeout, last_is_cut_off);
    EXPECT_FALSE(job.rolls[0].all_may_end());
    job.rolls[3].agree_to_end();
    job.run(2, last_is_cut_off);
    EXPECT_TRUE(job.rolls[0].all_may_end());
}

TEST(Roll, NamesTheSilentRanksByHost) {
    const std::vector<std::string> hosts{"a", "a", "b", "b", "c", "b"};
    GossipingJob job(6);
    job.run(timeout, [&](int rank) { return hosts[rank] == "b"; });
    EXPECT_EQ(job.rolls[0].account(hosts, 90), "nothing was heard for 90 s from ranks 2-3,5 on b");
    EXPECT_EQ(
        job.rolls[2].account(hosts, 90),
        "nothing was heard for 90 s from ranks 0-1 on a, rank 4 on c; the cut may be at ranks 2-3,5 on b instead");
}

}  // namespace
}  // namespace isleplan
