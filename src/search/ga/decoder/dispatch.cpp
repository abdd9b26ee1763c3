#include "search/ga/decoder/dispatch.hpp"

#include <hwy/cache_control.h>

#include <algorithm>
#include <limits>
#include <type_traits>

#include "search/search.hpp"

// Highway compiles this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/ga/decoder/dispatch.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace isleplan::ga::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// `OneBlock` says that no operation has more than one block, which spares a loop and an indirection.
template <typename Tick, typename Entry, bool OneBlock>
class Dispatcher {
public:
    using Tables = DispatchTables<Tick, Entry>;
    using Block = typename Tables::Block;
    using Progress = typename Tables::Progress;

    static HWY_NOINLINE void run(const Tables& tables, std::span<const Row> order, Progress* progress, int lanes) {
        const Dispatcher dispatcher(tables);
        if (lanes == batch_lanes) {
            dispatcher.take_turns(order, progress, batch_lanes);  // A constant lets the compiler unroll.
        } else {
            dispatcher.take_turns(order, progress, std::min(lanes, batch_lanes));  // Tells g++ the bound.
        }
    }

private:
    // The vectors are filled one lane at a time, so wider ones would be no faster.
    using Tag = hn::CappedTag<Tick, 16 / sizeof(Tick)>;
    using EntryTag = hn::Rebind<Entry, Tag>;
    static constexpr int width = hn::MaxLanes(Tag());

    /// A large table of lags often misses the second-level cache, and a huge one mostly does. For a smaller one,
    /// prefetching only costs time.
    static constexpr std::size_t large_bytes = std::size_t{128} << 10U;
    static constexpr std::size_t huge_bytes = std::size_t{512} << 10U;

    /// A block gives the address of its part's progress, which gives that of a row of lags. So the three are prefetched
    /// in that order, this many turns ahead.
    static constexpr std::size_t block_lead = 6;
    static constexpr std::size_t progress_lead = 4;
    static constexpr std::size_t lags_lead = 2;

    explicit Dispatcher(const Tables& tables)
        : first_block_(tables.first_block.data()),
          blocks_(tables.blocks.data()),
          lags_(tables.lags.data()),
          setups_(tables.setups.data()),
          shift_(OneBlock ? block_bits : tables.shift),
          lag_bytes_(tables.lags.size() * sizeof(Entry)) {}

    /// Within one individual, each load waits for the store of the turn before. So a turn first weighs the operations
    /// of all lanes, which overlap in the processor, and only then books them.
    HWY_INLINE void take_turns(std::span<const Row> order, Progress* progress, int lanes) const {
        std::array<Tick, batch_lanes> bids{};
        for (std::size_t turn = 0; turn < order.size(); ++turn) {
            if (lag_bytes_ > large_bytes && turn + block_lead < order.size()) {
                prefetch(&order[turn], progress, lanes);
                if (lag_bytes_ > huge_bytes) prefetch_ahead(&order[turn], progress, lanes);
            }
            const Row& operation = order[turn];
#pragma GCC unroll 8
            for (int lane = 0; lane < lanes; ++lane) bids[lane] = least_bid(operation[lane], progress + lane);
            HWY_FENCE;  // Without this, the compiler spills the values that the two loops share.
#pragma GCC unroll 8
            for (int lane = 0; lane < lanes; ++lane) book(operation[lane], bids[lane], progress + lane);
        }
    }

    /// Asks for all the lags of this turn at once, and for the blocks of a later one.
    HWY_INLINE void prefetch(const Row* turn, const Progress* progress, int lanes) const {
#pragma GCC unroll 8
        for (int lane = 0; lane < lanes; ++lane) {
            hwy::Prefetch(blocks_of(turn[block_lead][lane]));
            hwy::Prefetch(lags_of(*blocks_of(turn[0][lane]), progress + lane));
        }
    }

    /// The row of lags is a guess, which is right unless the part has another turn before then.
    HWY_INLINE void prefetch_ahead(const Row* turn, const Progress* progress, int lanes) const {
#pragma GCC unroll 8
        for (int lane = 0; lane < lanes; ++lane) {
            hwy::Prefetch(progress + lane + blocks_of(turn[progress_lead][lane])->part);
            hwy::Prefetch(lags_of(*blocks_of(turn[lags_lead][lane]), progress + lane));
        }
    }

    [[nodiscard]] HWY_INLINE const Block* blocks_of(OperationId operation) const {
        return blocks_ + (OneBlock ? operation : first_block_[operation]);
    }

    [[nodiscard]] HWY_INLINE const Entry* lags_of(const Block& block, const Progress* progress) const {
        return lags_ + (block.lags + progress[block.part].state);
    }

    [[nodiscard]] static HWY_INLINE hn::Vec<Tag> widen(hn::Vec<EntryTag> entries) {
        if constexpr (std::is_same_v<Entry, Tick>) {
            return entries;
        } else {
            return hn::PromoteTo(Tag(), entries);
        }
    }

    /// The timing rule, for the alternatives of `block` from `first` on.
    [[nodiscard]] HWY_INLINE hn::Vec<Tag> bids_of(const Block& block, int first, const Progress* progress) const {
        const Entry* setups = setups_ + block.setups;
        // Single loads beat the gather instructions at this width.
        auto free = hn::Zero(Tag());
        auto setup = hn::Zero(EntryTag());
#pragma GCC unroll 4
        for (int at = 0; at < width; ++at) {
            const Progress& machine = progress[block.machine[first + at]];
            free = hn::InsertLane(free, at, machine.end);
            setup = hn::InsertLane(setup, at, setups[machine.state]);
        }
        const Entry* lags = lags_of(block, progress) + first;
        const auto previous_end = hn::Set(Tag(), progress[block.part].end);
        const auto setup_from = hn::Add(previous_end, widen(hn::LoadU(EntryTag(), lags)));
        const auto never_dry = hn::Add(previous_end, widen(hn::LoadU(EntryTag(), lags + block_size)));
        const auto start = hn::Max(hn::Add(hn::Max(free, setup_from), widen(setup)), never_dry);
        return hn::Add(hn::ShiftLeftSame(start, shift_), hn::Load(Tag(), &block.bid[first]));
    }

    [[nodiscard]] HWY_INLINE Tick least_bid(OperationId operation, const Progress* progress) const {
        auto least = hn::Set(Tag(), std::numeric_limits<Tick>::max());
        const Block* block = blocks_of(operation);
        do {
            for (int first = 0; first < block_size; first += width) {
                const auto bids = bids_of(*block, first, progress);
                least = OneBlock && first == 0 ? bids : hn::Min(least, bids);
            }
        } while (!OneBlock && ++block != blocks_of(operation + 1));
        return hn::GetLane(hn::MinOfLanes(Tag(), least));
    }

    HWY_INLINE void book(OperationId operation, Tick bid, Progress* progress) const {
        const std::size_t number = static_cast<std::size_t>(bid) & ((std::size_t{1} << shift_) - 1);
        const Block& block = blocks_of(operation)[number / block_size];
        const std::uint32_t place = number % block_size;
        const Tick end = bid >> shift_;
        progress[block.machine[place]] = {end, block.leaves[place]};
        progress[block.part] = {end, block.origin + place * lags_per_block};
    }

    const std::uint32_t* first_block_;
    const Block* blocks_;
    const Entry* lags_;
    const Entry* setups_;
    int shift_;
    std::size_t lag_bytes_;
};

template <typename Tick, typename Entry>
void dispatch_with(const DispatchTables<Tick, Entry>& tables, std::span<const PartCost> costs,
                   std::span<const Row> order, std::span<Individual> batch) {
    auto progress = tables.initial_progress;
    const int lanes = static_cast<int>(batch.size());
    if (tables.shift == block_bits) {
        Dispatcher<Tick, Entry, true>::run(tables, order, progress.data(), lanes);
    } else {
        Dispatcher<Tick, Entry, false>::run(tables, order, progress.data(), lanes);
    }

    // No operation ends before the one ahead of it in its route, but a machine may stay idle.
    std::array<Tick, batch_lanes> last{};
    for (std::size_t part = tables.blocks.front().part; part < progress.size(); part += batch_lanes) {
        for (int lane = 0; lane < batch_lanes; ++lane) last[lane] = std::max(last[lane], progress[part + lane].end);
    }
    for (int lane = 0; lane < lanes; ++lane) batch[lane].score = makespan_score(last[lane]);
    for (int lane = 0; lane < lanes && !costs.empty(); ++lane) {
        const auto* const of_parts = &progress[tables.blocks.front().part + lane];
        Time sum = 0;
        for (std::size_t part = 0; part < costs.size(); ++part) sum += costs[part].at(of_parts[part * batch_lanes].end);
        batch[lane].score.value = sum;
    }
}

void dispatch_batch(const AnyDispatchTables& any, std::span<const PartCost> costs, std::span<const Row> order,
                    std::span<Individual> batch) {
    std::visit([&](const auto& tables) { dispatch_with(tables, costs, order, batch); }, any);
}

std::int64_t own_target() { return HWY_TARGET; }

}  // namespace
}  // namespace isleplan::ga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isleplan::ga {

HWY_EXPORT(dispatch_batch);
HWY_EXPORT(own_target);

void dispatch(const AnyDispatchTables& tables, std::span<const PartCost> costs, std::span<const Row> order,
              std::span<Individual> batch) {
    HWY_DYNAMIC_DISPATCH(dispatch_batch)(tables, costs, order, batch);
}

static std::int64_t chosen_target() { return HWY_DYNAMIC_DISPATCH(own_target)(); }

}  // namespace isleplan::ga

std::string isleplan::vector_target() { return hwy::TargetName(ga::chosen_target()); }
#endif
