#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "model/random.hpp"
#include "search/memetic/graph/insertion.hpp"

namespace isleplan::memetic {

/// The number of turns for which a move may not be undone.
struct Tenure {
    int least = 0;
    int spread = 1;

    /// A few are long, which breaks the cycles that short ones allow.
    [[nodiscard]] int draw(Random& random) const { return least + random.below(random.chance(0.01) ? 100 : spread); }
};

/// The orders and machines that recent moves gave up. They may not come back for some turns.
class TabuList {
public:
    /// Only `modes` can be forbidden.
    explicit TabuList(int operations, std::span<const Mode> modes = {})
        : first_mode_(modes.data()),
          stride_(operations | 1),
          mask_(std::bit_ceil(std::min(stride_ * stride_, most_pairs)) - 1),
          order_until_(mask_ + 1, 0),
          mode_until_(modes.size(), 0) {}

    void next_turn() { ++turn_; }

    void forbid(Gap order, int turns) { order_until_[place(order)] = turn_ + turns; }
    void forbid(const Mode& mode, int turns) { mode_until_[&mode - first_mode_] = turn_ + turns; }
    [[nodiscard]] bool forbids(Gap order) const { return order_until_[place(order)] > turn_; }
    [[nodiscard]] bool forbids(const Mode& mode) const { return mode_until_[&mode - first_mode_] > turn_; }

private:
    /// With more pairs than this, several share an entry. That forbids a few moves needlessly, but fits the cache.
    static constexpr std::size_t most_pairs = 1U << 14U;

    [[nodiscard]] std::size_t place(Gap order) const { return (order.before * stride_ + order.after) & mask_; }

    const Mode* first_mode_;
    std::size_t stride_;
    std::size_t mask_;
    std::vector<int> order_until_;
    std::vector<int> mode_until_;
    int turn_ = 0;
};

}  // namespace isleplan::memetic
