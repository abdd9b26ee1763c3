#include "islands/control/balance.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

namespace isleplan {
namespace {

/// Dealing the islands out again costs about as much as a checkpoint, and a smaller gain may be noise.
constexpr double least_gain = 0.07;
/// The most islands of a rank, against an even share. The check of the memory counts on even shares.
constexpr double largest_share = 1.5;

}  // namespace

/// Every rank keeps an island, and each further one goes to the rank that would finish it first.
Layout balanced(const Layout& layout, std::span<const double> search_seconds) {
    const int ranks = layout.ranks();
    const double most = std::ceil(largest_share * layout.islands() / ranks);
    const auto seconds_for = [&](int rank, int count) {
        return search_seconds[rank] * count / layout.islands_of(rank).count;
    };
    std::vector<int> counts(ranks, 1);
    std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> offers;
    for (int rank = 0; rank < ranks; ++rank) offers.emplace(seconds_for(rank, 2), rank);
    for (int left = layout.islands() - ranks; left > 0; --left) {
        const int rank = offers.top().second;
        offers.pop();
        if (++counts[rank] < most) offers.emplace(seconds_for(rank, counts[rank] + 1), rank);
    }

    double longest = 0;
    for (int rank = 0; rank < ranks; ++rank) longest = std::max(longest, seconds_for(rank, counts[rank]));
    if (longest >= (1 - least_gain) * std::ranges::max(search_seconds)) return layout;
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    return {std::move(counts)};
}

}  // namespace isleplan
