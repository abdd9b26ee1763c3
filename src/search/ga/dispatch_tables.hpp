#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan::ga {

/// An operation's alternatives are weighed in blocks of this many. Its last alternative fills up its last block.
inline constexpr int block_size = 4;

/// The timing rule, worked out for every case that dispatch can meet.
///
/// A `Tick` is a time shifted left by `shift` bits. A duration carries the number of its alternative in those bits,
/// and so does an end: the least end names the machine that wins, and the first of several that tie.
template <typename Tick>
struct DispatchTables {
    using Ticks = std::array<Tick, block_size>;

    struct alignas(sizeof(Ticks)) Block {
        Ticks duration;
        std::array<std::int32_t, block_size> machine;
        std::array<std::int32_t, block_size> leaves;  ///< The machine's state of setup afterwards.
    };

    /// The rule's two lags for one block, counted from the end of the part's previous operation.
    struct alignas(2 * sizeof(Ticks)) Lags {
        Ticks setup_from;  ///< Far below zero where setups are detached.
        Ticks never_dry;
    };

    /// A part's *origin* is where it comes from: 0 for its release, or else one of its operations' alternatives.
    struct Task {
        std::int32_t part;
        std::int32_t first_origin;  ///< Of this operation's alternatives.
        std::int32_t first_block;
        std::int32_t block_count;
        std::int32_t first_lags;   ///< Then [origin][block].
        std::int32_t first_setup;  ///< Then [state of setup]. State 0 is that of a machine not used yet.
    };

    /// Nothing if a time might not fit a Tick, or the tables would take more than `most_bytes`.
    [[nodiscard]] static std::optional<DispatchTables> build(const Instance& instance, std::size_t most_bytes);

    int shift = 0;
    int part_count = 0;
    std::vector<Task> tasks;  ///< By operation.
    std::vector<Block> blocks;
    std::vector<Lags> lags;
    std::vector<Tick> setups;
    std::vector<Tick> available_from;  ///< By machine.
};

}  // namespace isleplan::ga
