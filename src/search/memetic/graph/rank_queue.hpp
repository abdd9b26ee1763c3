#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan::memetic {

/// A set of places in a topological order, which gives up the lowest first.
class RankQueue {
public:
    void resize(std::size_t places) { words_.assign(places / 64 + 1, 0); }

    void add(int rank) {
        words_[rank / 64] |= std::uint64_t{1} << (rank % 64);
        first_ = std::min(first_, rank / 64);
        last_ = std::max(last_, rank / 64);
    }

    /// Returns `none` once it is empty.
    int take() {
        for (; first_ <= last_; ++first_) {
            std::uint64_t& word = words_[first_];
            if (word == 0) continue;
            const int bit = std::countr_zero(word);
            word &= word - 1;
            return 64 * first_ + bit;
        }
        last_ = none;
        return none;
    }

private:
    std::vector<std::uint64_t> words_;
    int first_ = 0;  ///< No word outside these two has a bit.
    int last_ = none;
};

}  // namespace isleplan::memetic
