#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan::ga {

/// An operation's alternatives are weighed in blocks of four. Its last alternative fills up its last block.
inline constexpr int block_bits = 2;
inline constexpr int block_size = 1 << block_bits;

/// A block has two lags for each alternative, counted from the end of the part's previous operation: first those until
/// a setup may begin, then those until the operation may start and never run dry.
inline constexpr std::uint32_t lags_per_block = 2 * block_size;

/// The timing rule, worked out for every case that dispatch can meet. `Entry` holds a lag or a setup.
///
/// The number after the last operation's stands for an idle turn, which a skipped operation takes.
///
/// `Tick` holds a time, and also a *bid*: an end, shifted left by `shift` bits, with the number of its alternative in
/// those bits. So the least bid names the machine that wins, and the first of several that tie.
template <typename Tick, typename Entry>
struct DispatchTables {
    /// All that dispatch needs of an operation, in one cache line if ticks have 32 bits.
    struct alignas(64) Block {
        std::array<Tick, block_size> bid;               ///< The bid if the operation started at time 0.
        std::array<std::uint32_t, block_size> machine;  ///< The index of its first lane in the progress table.
        std::array<std::uint32_t, block_size> leaves;   ///< The machine's state of setup afterwards.
        std::uint32_t part;                             ///< The index of its first lane in the progress table.
        std::uint32_t setups;  ///< This plus a machine's setup state (0 while unused) indexes `setups`.
        /// This plus the part's origin indexes `lags`. The origin is 0 at its release, and then that of the alternative
        /// that it last used.
        std::uint32_t lags;
        /// The origin of the block's first alternative. The others follow `lags_per_block` apart.
        std::uint32_t origin;
    };

    /// What dispatch remembers of a machine or a part.
    struct Progress {
        Tick end;             ///< When its last operation ends.
        std::uint32_t state;  ///< A machine's state of setup, or a part's origin.
    };

    int shift = 0;
    std::vector<std::uint32_t> first_block;  ///< Indexed by operation, and one more for the end.
    std::vector<Block> blocks;
    std::vector<Entry> lags;
    std::vector<Entry> setups;
    std::vector<Progress> initial_progress;  ///< The machines and then the parts, each once for every lane of a batch.
};

/// The types are listed from the fastest, which takes the least cache, to the widest.
using AnyDispatchTables =
    std::variant<DispatchTables<std::int32_t, std::int16_t>, DispatchTables<std::int32_t, std::int32_t>,
                 DispatchTables<std::int64_t, std::int64_t>>;

/// The fastest tables that are exact for `instance` and whose lags and setups fit `most_bytes`, if there are any.
[[nodiscard]] std::optional<AnyDispatchTables> make_dispatch_tables(const Instance& instance, std::size_t most_bytes);

}  // namespace isleplan::ga
