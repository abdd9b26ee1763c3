#include "islands/watch/roll.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

namespace isleplan {
namespace {

/// Such as "rank 3" or "ranks 0-7,12".
std::string rank_list(const std::vector<int>& ranks) {
    std::vector<std::string> runs;
    for (std::size_t first = 0, last = 0; first < ranks.size(); first = ++last) {
        while (last + 1 < ranks.size() && ranks[last + 1] == ranks[last] + 1) ++last;
        runs.push_back(first == last ? std::to_string(ranks[first]) : fmt::format("{}-{}", ranks[first], ranks[last]));
    }
    return fmt::format("{} {}", ranks.size() == 1 ? "rank" : "ranks", fmt::join(runs, ","));
}

using RanksByHost = std::map<std::string, std::vector<int>>;

std::string host_list(const RanksByHost& ranks_by_host) {
    constexpr std::size_t most_named = 16;
    std::vector<std::string> named;
    for (const auto& [host, ranks] : ranks_by_host) {
        if (named.size() < most_named) named.push_back(fmt::format("{} on {}", rank_list(ranks), host));
    }
    if (const std::size_t more = ranks_by_host.size() - named.size(); more > 0)
        named.push_back(fmt::format("and ranks on {} more hosts", more));
    return fmt::format("{}", fmt::join(named, ", "));
}

}  // namespace

void Roll::beat(double seconds, double timeout) {
    ++news_[rank_].heartbeats;
    for (int other = 0; other < std::ssize(news_); ++other) {
        if (other != rank_) quiet_seconds_[other] += seconds;
        if (quiet_seconds_[other] >= timeout) news_[other].is_silent = true;
    }
}

void Roll::merge(int sender, std::span<const RankNews> news) {
    if (news_[sender].is_silent) return;
    for (std::size_t other = 0; other < news_.size(); ++other) {
        RankNews& known = news_[other];
        if (news[other].heartbeats > known.heartbeats) quiet_seconds_[other] = 0;
        known = {.heartbeats = std::max(known.heartbeats, news[other].heartbeats),
                 .is_silent = known.is_silent || news[other].is_silent,
                 .may_end = known.may_end || news[other].may_end};
    }
}

bool Roll::any_silent(int first, int count) const {
    return std::ranges::any_of(news().subspan(first, count), &RankNews::is_silent);
}

bool Roll::all_may_end() const {
    return std::ranges::all_of(news_, [](const RankNews& rank) { return rank.is_silent || rank.may_end; });
}

bool Roll::speaks() const { return std::ranges::find(news_, false, &RankNews::is_silent) - news_.begin() == rank_; }

/// A host that is cut off finds all the others silent, so the smaller side names itself too.
std::string Roll::account(std::span<const std::string> hosts, double timeout) const {
    RanksByHost silent;
    RanksByHost heard;
    for (int rank = 0; rank < std::ssize(news_); ++rank)
        (news_[rank].is_silent ? silent : heard)[hosts[rank]].push_back(rank);
    const std::string fact = fmt::format("nothing was heard for {:g} s from {}", timeout, host_list(silent));
    const bool may_be_cut_off = heard.size() <= silent.size() && !silent.contains(hosts[rank_]);
    return may_be_cut_off ? fmt::format("{}; the cut may be at {} instead", fact, host_list(heard)) : fact;
}

std::vector<int> heartbeat_neighbours(int rank, int ranks) {
    std::set<int> neighbours;
    for (std::int64_t distance = 1; distance < ranks; distance *= 2) {
        neighbours.insert(static_cast<int>((rank + distance) % ranks));
        neighbours.insert(static_cast<int>((rank - distance + ranks) % ranks));
    }
    return {neighbours.begin(), neighbours.end()};
}

}  // namespace isleplan
