#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "model/limits.hpp"
#include "search/memetic/graph/insertion.hpp"

namespace isleplan::memetic {

/// For each operation and each part, how much later the operation may start before that part costs more. With it, one
/// pass over two rows tells what an insertion adds to a sum of weighted tardiness.
///
/// A part has a lane of 16 bits in each row, so times are rounded to a coarser tick where durations are long. Parts
/// share lanes if there are very many, and a lane then counts the delay of its most delayed part for all of them.
class SlackTable {
public:
    using Slack = std::int16_t;
    static constexpr int block_lanes = 32;
    /// This stands for any greater slack. The sum of two fits a lane.
    static constexpr Slack far = (1 << 14) - 1;

    struct alignas(64) Block : std::array<Slack, block_lanes> {};

    SlackTable(const Graph& graph, int most_lanes);

    /// Recomputes the rows of the operations that start from `from` to `until`, and returns their number. They are
    /// exact if the later rows are. `due` is by part.
    int refresh(const std::vector<Time>& due, Time from, Time until);

    /// How much later `operation` may start before `part` costs more, or a long time if that is not known.
    [[nodiscard]] Time slack(OperationId operation, PartId part) const {
        const Slack own = row(operation)[lane(part) / block_lanes][lane(part) % block_lanes];
        return own == far ? limits::horizon : Time{own + 1} << shift_;
    }

    /// What the parts that the graph holds would cost more if two operations started at these times.
    [[nodiscard]] double cost_of_delays(std::array<OperationId, 2> operations, std::array<Time, 2> starts) const;

    [[nodiscard]] int blocks() const { return static_cast<int>(weights_.size()); }

    // These serve the kernels.
    [[nodiscard]] Slack ticks(Time time) const { return static_cast<Slack>(std::clamp<Time>(time >> shift_, 0, far)); }
    [[nodiscard]] int lane(PartId part) const { return lane_[part]; }
    [[nodiscard]] Block* row(OperationId operation) { return &rows_[(operation + 1) * weights_.size()]; }
    [[nodiscard]] const Block* row(OperationId operation) const { return &rows_[(operation + 1) * weights_.size()]; }

private:
    void assign_lanes(int most_lanes);

    const Graph& graph_;
    int shift_;                   ///< A tick is 2 to this power.
    std::vector<int> lane_;       ///< By part.
    std::vector<Block> weights_;  ///< The weight of each lane, in units of `weight_unit_`.
    double weight_unit_ = 1;
    std::vector<Block> rows_;  ///< The first row is that of `none`, and stays far.
};

}  // namespace isleplan::memetic
