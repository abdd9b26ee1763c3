#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <utility>

namespace isleplan {

/// A random stream (SplitMix64) that depends on its key alone, on every machine and standard library.
class Random {
public:
    /// Keys are such as {seed, island, generation, offspring}.
    Random(std::initializer_list<std::uint64_t> key) {
        for (const std::uint64_t word : key) state_ = next() ^ word;
        state_ = next();
    }

    std::uint64_t next() {
        std::uint64_t bits = state_ += 0x9e3779b97f4a7c15U;
        bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
        bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
        return bits ^ (bits >> 31U);
    }

    /// A number in [0, bound), for bound >= 1. The bias, under bound / 2^64, is not worth a rejection loop.
    template <typename Integer>
    Integer below(Integer bound) {
        return static_cast<Integer>((static_cast<__uint128_t>(next()) * static_cast<std::uint64_t>(bound)) >> 64U);
    }

    /// A number in [low, high].
    template <typename Integer>
    Integer between(Integer low, Integer high) {
        return low + below<Integer>(high - low + 1);
    }

    /// A number in [0, 1).
    double share() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

    /// True with the given probability. The arithmetic is exact, so it agrees between machines.
    bool chance(double probability) { return static_cast<double>(next() >> 11U) < probability * 0x1p53; }

    /// About -ln(uniform). It is read off the bits of a double, since the libraries' logarithms differ between
    /// machines.
    double exponential() {
        constexpr double ln_2 = 0.693;
        const double uniform = static_cast<double>((next() >> 11U) + 1) * 0x1p-53;
        return static_cast<double>(std::bit_cast<std::int64_t>(1.0) - std::bit_cast<std::int64_t>(uniform)) * 0x1p-52 *
               ln_2;
    }

    /// `range` must not be empty.
    template <typename Range>
    auto one_of(const Range& range) {
        return range[below(std::size(range))];
    }

    template <typename Range>
    void shuffle(Range&& range) {
        for (auto left = std::size(range); left > 1; --left) std::swap(range[left - 1], range[below(left)]);
    }

private:
    std::uint64_t state_ = 0;
};

}  // namespace isleplan
