#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include "search/memetic/problem/timing.hpp"

namespace isleplan::memetic {

/// How long an operation can still be put off; the least goes first. It falls as the due date nears, down to a floor.
struct Leeway {
    double floor = 0;
    double due = -std::numeric_limits<double>::infinity();
    double weight = 1;

    [[nodiscard]] double at(double now) const { return std::max(floor, due - now) / weight; }
};

/// The operations that wait for a machine, with the one of least leeway at hand however many they are. Leeways fall
/// at different rates, so this is a kinetic tournament: each match knows until when its result surely holds.
class DispatchQueue {
public:
    struct Entry {
        const Mode* mode = nullptr;
        Leeway leeway;
    };

    [[nodiscard]] bool empty() const { return vacant_.size() == entries_.size(); }
    void add(const Entry& entry);

    /// Takes out the entry of least leeway plus `penalty(mode)`, which is never negative. `now` never falls. Of equals
    /// the first mode is taken. The choice is exact without penalties, and with them it is the best of at most
    /// `most_weighed`.
    const Mode& take(Time now, std::size_t most_weighed, auto penalty) {
        now_ = static_cast<double>(now);
        replay(1);
        int best = none;
        double least = std::numeric_limits<double>::infinity();
        open_.assign(1, 1);
        for (std::size_t at = 0; at < std::min(open_.size(), most_weighed); ++at) {
            const int winner = matches_[open_[at]].winner;
            const double leeway = entries_[winner].leeway.at(now_);
            if (leeway >= least) continue;
            if (const double own = leeway + penalty(*entries_[winner].mode); own < least) {
                least = own;
                best = winner;
            }
            if (leeway < least) open_beaten(open_[at]);
        }
        const Mode& taken = *entries_[best].mode;
        vacant_.push_back(best);
        set_leaf(best, none);
        return taken;
    }

private:
    struct Match {
        int winner = none;  ///< A place among the entries.
        /// No result in this subtree changes before then.
        double holds_until = std::numeric_limits<double>::infinity();
    };

    void grow();
    void set_leaf(int place, int winner);
    void replay(std::size_t match);
    void open_beaten(std::size_t match);

    std::vector<Entry> entries_;  ///< Their number is a power of two.
    std::vector<int> vacant_;
    std::vector<Match> matches_;  ///< A binary tree from index 1, whose leaves are the entries.
    std::vector<std::size_t> open_;
    double now_ = 0;
};

}  // namespace isleplan::memetic
