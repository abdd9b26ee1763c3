#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "model/random.hpp"
#include "search/island.hpp"

namespace isleplan::ga {

/// A roulette wheel on which an individual weighs `worst value - value + 1`, by the values of the scores.
class Wheel {
public:
    /// Puts `parents`, at least one, and then `offspring` on the wheel, in place of what was there.
    void fill(std::span<const Individual> parents, std::span<const Individual> offspring = {}) {
        scores_.clear();
        for (const Individual& one : parents) scores_.push_back(one.score);
        for (const Individual& one : offspring) scores_.push_back(one.score);
        const Time worst = std::ranges::max(scores_, {}, &Score::value).value;

        // Doubles cannot overflow, are exact up to 2^53, and beyond that round alike on every machine.
        double total = 0;
        starts_.resize(scores_.size());
        for (std::size_t place = 0; place < scores_.size(); ++place) {
            starts_[place] = total;
            total += static_cast<double>(worst - scores_[place].value + 1);
        }
        total_ = total;
    }

    [[nodiscard]] std::span<const Score> scores() const { return scores_; }

    /// The place of the winner.
    [[nodiscard]] std::size_t spin(Random& random) const {
        const double point = static_cast<double>(static_cast<std::int64_t>(random.next() >> 11U)) * 0x1p-53 * total_;
        // Unlike std::upper_bound, this search has no branch that depends on the point.
        std::size_t place = 0;
        for (std::size_t left = starts_.size(); left > 1; left -= left / 2) {
            place += starts_[place + left / 2] <= point ? left / 2 : 0;
        }
        return place;
    }

private:
    std::vector<Score> scores_;
    std::vector<double> starts_;
    double total_ = 0;
};

}  // namespace isleplan::ga
