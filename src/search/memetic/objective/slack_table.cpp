#include "search/memetic/objective/slack_table.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

// Highway compiles this file once for each vector target, and the compiler turns the loops over lanes into vectors.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/memetic/objective/slack_table.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace isleplan::memetic::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Slack = SlackTable::Slack;
using Lanes = SlackTable::Block;

/// An operation's slack is the least, over its two successors, of the idle time up to the successor plus that one's.
int fill_rows(SlackTable& table, const Graph& graph, const std::vector<Time>& due, Time from, Time until) {
    constexpr hn::CappedTag<Slack, SlackTable::block_lanes> tag;
    const std::vector<OperationId>& order = graph.unsorted_solution().order;
    const std::size_t lanes = static_cast<std::size_t>(table.blocks()) * SlackTable::block_lanes;
    int filled = 0;
    for (auto at = order.rbegin(); at != order.rend(); ++at) {
        const OperationId operation = *at;
        // One unsigned comparison tests both ends of the range.
        const auto since = static_cast<std::uint64_t>(graph.head(operation) - from);
        if (since > static_cast<std::uint64_t>(until - from) || !graph.holds(operation)) continue;
        const OperationId one = graph.next(on_machine, operation);
        const OperationId other = graph.next(in_route, operation);
        const auto idle_to_one = hn::Set(tag, table.ticks(graph.head(one) - graph.head_via(on_machine, one)));
        const auto idle_to_other = hn::Set(tag, table.ticks(graph.head(other) - graph.head_via(in_route, other)));
        const auto* const of_one = reinterpret_cast<const Slack*>(table.row(one));
        const auto* const of_other = reinterpret_cast<const Slack*>(table.row(other));
        auto* const own = reinterpret_cast<Slack*>(table.row(operation));
        for (std::size_t lane = 0; lane < lanes; lane += hn::Lanes(tag)) {
            const auto least = hn::Min(hn::Add(hn::Load(tag, of_one + lane), idle_to_one),
                                       hn::Add(hn::Load(tag, of_other + lane), idle_to_other));
            hn::Store(hn::Min(least, hn::Set(tag, SlackTable::far)), tag, own + lane);
        }
        if (other == none) {
            const PartId part = graph.problem().part(operation);
            own[table.lane(part)] = std::min(own[table.lane(part)], table.ticks(due[part] - graph.end(operation)));
        }
        ++filled;
    }
    return filled;
}

std::int32_t weigh_delays(const Lanes* weights, int blocks, const Lanes* one, Slack one_delay, const Lanes* other,
                          Slack other_delay) {
    std::int32_t sum = 0;
    for (int block = 0; block < blocks; ++block) {
        for (int lane = 0; lane < SlackTable::block_lanes; ++lane) {
            const auto by_one = static_cast<Slack>(one_delay - one[block][lane]);
            const auto by_other = static_cast<Slack>(other_delay - other[block][lane]);
            const Slack greater = by_one > by_other ? by_one : by_other;
            sum += weights[block][lane] * (greater > 0 ? greater : Slack{0});
        }
    }
    return sum;
}

}  // namespace
}  // namespace isleplan::memetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isleplan::memetic {
namespace {

/// A mean duration has at most this many bits in ticks, so `far` is at least 64 mean durations.
constexpr int duration_bits = 8;

}  // namespace

HWY_EXPORT(fill_rows);
HWY_EXPORT(weigh_delays);

SlackTable::SlackTable(const Graph& graph, int most_lanes)
    : graph_(graph),
      shift_(static_cast<int>(
          std::bit_width(static_cast<std::uint64_t>(graph.problem().mean_duration()) >> duration_bits))) {
    assign_lanes(most_lanes);
    Block all_far{};
    all_far.fill(far);
    rows_.assign((graph.problem().operation_count() + 1) * weights_.size(), all_far);
}

/// Parts that must share lanes do so with those that finish at about the same time.
void SlackTable::assign_lanes(int most_lanes) {
    const Problem& problem = graph_.problem();
    std::vector<PartId> parts(problem.part_count());
    std::iota(parts.begin(), parts.end(), 0);
    std::ranges::sort(parts, {}, [&](PartId part) { return std::pair(graph_.end(graph_.last(in_route, part)), part); });
    const int lanes = std::min(problem.part_count(), most_lanes);
    std::vector<double> weight(lanes, 0);
    lane_.resize(parts.size());
    for (std::int64_t place = 0; place < problem.part_count(); ++place) {
        const auto lane = static_cast<int>(place * lanes / problem.part_count());
        lane_[parts[place]] = lane;
        weight[lane] += static_cast<double>(problem.cost(parts[place]).weight);
    }
    // The weighted sum of a row's delays must fit 31 bits.
    const double heaviest = std::min<double>(far, (1 << 17) / (lanes + 1.0));
    weight_unit_ = std::max(1.0, std::ranges::max(weight) / std::floor(heaviest));
    weights_.assign((lanes + block_lanes - 1) / block_lanes, Block{});
    for (int lane = 0; lane < lanes; ++lane) {
        weights_[lane / block_lanes][lane % block_lanes] = static_cast<Slack>(std::ceil(weight[lane] / weight_unit_));
    }
}

int SlackTable::refresh(const std::vector<Time>& due, Time from, Time until) {
    return until < from ? 0 : HWY_DYNAMIC_DISPATCH(fill_rows)(*this, graph_, due, from, until);
}

double SlackTable::cost_of_delays(std::array<OperationId, 2> operations, std::array<Time, 2> starts) const {
    const auto delay = [&](int at) {
        return ticks(operations[at] == none ? 0 : starts[at] - graph_.head(operations[at]));
    };
    if (delay(0) == 0 && delay(1) == 0) return 0;
    const std::int32_t sum = HWY_DYNAMIC_DISPATCH(weigh_delays)(weights_.data(), blocks(), row(operations[0]), delay(0),
                                                                row(operations[1]), delay(1));
    return weight_unit_ * static_cast<double>(Time{1} << shift_) * sum;
}

}  // namespace isleplan::memetic
#endif
