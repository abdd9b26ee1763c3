#include "search/ga/dispatch.hpp"

#include <algorithm>

#include "isleplan/search/search.hpp"

// Highway compiles this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/ga/dispatch.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace isleplan::ga::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// `OneBlock` says that no operation has more than one block, which spares a loop and an indirection.
template <typename Tick, bool OneBlock>
class Dispatcher {
public:
    using Tables = DispatchTables<Tick>;

    Dispatcher(const Tables& tables, Progress<Tick>* progress)
        : tasks_(tables.tasks.data()),
          blocks_(tables.blocks.data()),
          lags_(tables.lags.data()),
          setups_(tables.setups.data()),
          machines_(progress),
          parts_(progress + tables.available_from.size()),
          number_mask_((Tick{1} << tables.shift) - 1) {}

    /// One individual's choices are a chain of loads that wait for stores. So a turn first weighs the operations of all
    /// individuals, which overlap in the processor, and only then books them.
    HWY_INLINE void run(std::span<const Row> order, int individuals) const {
        for (const Row& turn : order) {
            std::array<Tick, batch_lanes> ends{};
#pragma GCC unroll 8
            for (int lane = 0; lane < batch_lanes; ++lane) {
                if (lane < individuals) ends[lane] = earliest_end(turn[lane], lane);
            }
#pragma GCC unroll 8
            for (int lane = 0; lane < batch_lanes; ++lane) {
                if (lane < individuals) book(turn[lane], ends[lane], lane);
            }
        }
    }

private:
    // Wider vectors would be filled no faster, lane by lane.
    using Tag = hn::CappedTag<Tick, 16 / sizeof(Tick)>;
    static constexpr int width = hn::MaxLanes(Tag());

    [[nodiscard]] HWY_INLINE const typename Tables::Block* blocks_of(OperationId operation) const {
        return blocks_ + (OneBlock ? operation : tasks_[operation].first_block);
    }

    [[nodiscard]] HWY_INLINE Tick earliest_end(OperationId operation, int lane) const {
        const Tag tag;
        const typename Tables::Task& task = tasks_[operation];
        const int block_count = OneBlock ? 1 : task.block_count;
        const typename Tables::Lags* lags = lags_ + (task.first_lags + parts_[task.part].state[lane] * block_count);
        const Tick* setups = setups_ + task.first_setup;
        const auto previous_end = hn::Set(tag, parts_[task.part].end[lane]);

        auto earliest = hn::Undefined(tag);
        for (int at = 0; at < block_count; ++at) {
            const typename Tables::Block& block = blocks_of(operation)[at];
            for (int first = 0; first < block_size; first += width) {
                // Single loads beat the gather instructions at this width.
                auto free = hn::Set(tag, machines_[block.machine[first]].end[lane]);
                auto setup = hn::Set(tag, setups[machines_[block.machine[first]].state[lane]]);
#pragma GCC unroll 4
                for (int next = 1; next < width; ++next) {
                    const Progress<Tick>& machine = machines_[block.machine[first + next]];
                    free = hn::InsertLane(free, next, machine.end[lane]);
                    setup = hn::InsertLane(setup, next, setups[machine.state[lane]]);
                }
                const auto setup_from = hn::Add(previous_end, hn::Load(tag, &lags[at].setup_from[first]));
                const auto never_dry = hn::Add(previous_end, hn::Load(tag, &lags[at].never_dry[first]));
                const auto start = hn::Max(hn::Add(hn::Max(free, setup_from), setup), never_dry);
                const auto end = hn::Add(start, hn::Load(tag, &block.duration[first]));
                earliest = at == 0 && first == 0 ? end : hn::Min(earliest, end);
            }
        }
        return hn::GetLane(hn::MinOfLanes(tag, earliest));
    }

    HWY_INLINE void book(OperationId operation, Tick end, int lane) const {
        const auto number = static_cast<std::uint32_t>(end & number_mask_);
        const typename Tables::Task& task = tasks_[operation];
        const typename Tables::Block& block = blocks_of(operation)[OneBlock ? 0 : number / block_size];
        const std::uint32_t place = OneBlock ? number : number % block_size;
        Progress<Tick>& machine = machines_[block.machine[place]];
        Progress<Tick>& part = parts_[task.part];
        machine.end[lane] = end - number;
        machine.state[lane] = block.leaves[place];
        part.end[lane] = end;
        part.state[lane] = task.first_origin + static_cast<std::int32_t>(number);
    }

    const typename Tables::Task* tasks_;
    const typename Tables::Block* blocks_;
    const typename Tables::Lags* lags_;
    const Tick* setups_;
    Progress<Tick>* machines_;
    Progress<Tick>* parts_;
    Tick number_mask_;
};

template <typename Tick>
void dispatch_batch(const DispatchTables<Tick>& tables, std::span<const Row> order,
                    std::vector<Progress<Tick>>& progress, std::span<Individual> batch) {
    const std::size_t machines = tables.available_from.size();
    progress.assign(machines + tables.part_count, {});
    for (std::size_t machine = 0; machine < machines; ++machine) {
        progress[machine].end.fill(tables.available_from[machine]);
    }

    const int individuals = static_cast<int>(batch.size());
    if (tables.blocks.size() == tables.tasks.size()) {
        Dispatcher<Tick, true>(tables, progress.data()).run(order, individuals);
    } else {
        Dispatcher<Tick, false>(tables, progress.data()).run(order, individuals);
    }

    // No operation ends before the one ahead of it in its route.
    std::array<Tick, batch_lanes> last{};
    for (const Progress<Tick>& part : std::span(progress).subspan(machines)) {
        for (int lane = 0; lane < batch_lanes; ++lane) last[lane] = std::max(last[lane], part.end[lane]);
    }
    for (int lane = 0; lane < individuals; ++lane) batch[lane].makespan = last[lane] >> tables.shift;
}

void dispatch_narrow(const DispatchTables<std::int32_t>& tables, std::span<const Row> order,
                     std::vector<Progress<std::int32_t>>& progress, std::span<Individual> batch) {
    dispatch_batch(tables, order, progress, batch);
}

void dispatch_wide(const DispatchTables<std::int64_t>& tables, std::span<const Row> order,
                   std::vector<Progress<std::int64_t>>& progress, std::span<Individual> batch) {
    dispatch_batch(tables, order, progress, batch);
}

std::int64_t own_target() { return HWY_TARGET; }

}  // namespace
}  // namespace isleplan::ga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isleplan::ga {

HWY_EXPORT(dispatch_narrow);
HWY_EXPORT(dispatch_wide);
HWY_EXPORT(own_target);

void dispatch(const DispatchTables<std::int32_t>& tables, std::span<const Row> order,
              std::vector<Progress<std::int32_t>>& scratch, std::span<Individual> batch) {
    HWY_DYNAMIC_DISPATCH(dispatch_narrow)(tables, order, scratch, batch);
}

void dispatch(const DispatchTables<std::int64_t>& tables, std::span<const Row> order,
              std::vector<Progress<std::int64_t>>& scratch, std::span<Individual> batch) {
    HWY_DYNAMIC_DISPATCH(dispatch_wide)(tables, order, scratch, batch);
}

static std::int64_t chosen_target() { return HWY_DYNAMIC_DISPATCH(own_target)(); }

}  // namespace isleplan::ga

std::string isleplan::vector_target() { return hwy::TargetName(ga::chosen_target()); }
#endif
