#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace isleplan {

/// What is known of one rank. Each member only ever grows, so news may come by any way and in any order.
struct RankNews {
    std::uint32_t heartbeats = 0;
    bool is_silent = false;  ///< Some rank has heard no heartbeat of it for the whole timeout.
    bool may_end = false;    ///< It knows of a silent rank, and has nothing more to save.
};

/// One rank's list of all ranks. Neighbours pass their whole lists on, so every rank hears of every other, and none
/// is needed to coordinate. It uses no MPI.
class Roll {
public:
    Roll(int rank, int ranks) : rank_(rank), news_(ranks), quiet_seconds_(ranks) {}

    [[nodiscard]] std::span<const RankNews> news() const { return news_; }

    /// Counts a heartbeat of this rank, and `seconds` more without one of each other rank.
    void beat(double seconds, double timeout);

    /// Takes in a neighbour's list, unless that neighbour has been given up.
    void merge(int sender, std::span<const RankNews> news);

    void agree_to_end() { news_[rank_].may_end = true; }

    /// Whether one of `count` ranks from `first` on is silent.
    [[nodiscard]] bool any_silent(int first, int count) const;
    [[nodiscard]] bool any_silent() const { return any_silent(0, static_cast<int>(news_.size())); }

    /// Whether every rank is silent or has agreed to end.
    [[nodiscard]] bool all_may_end() const;

    /// The first rank that is not silent speaks for the others.
    [[nodiscard]] bool speaks() const;

    /// Names the silent ranks. `hosts` is indexed by rank.
    [[nodiscard]] std::string account(std::span<const std::string> hosts, double timeout) const;

private:
    int rank_;
    std::vector<RankNews> news_;
    std::vector<double> quiet_seconds_;
};

/// The ranks at a distance of 1, 2, 4, ... on either side, round a circle. Such a graph has short paths, and stays
/// connected when the ranks of whole hosts drop out.
[[nodiscard]] std::vector<int> heartbeat_neighbours(int rank, int ranks);

}  // namespace isleplan
