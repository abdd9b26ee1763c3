#include "search/ga/decoder/routes.hpp"

#include <algorithm>
#include <limits>

// Highway compiles this file once for each vector target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/ga/decoder/routes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace isleplan::ga::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Range = Precedences::Range;

constexpr hn::CappedTag<std::int32_t, batch_lanes> tag;
constexpr Priority above_all = std::numeric_limits<Priority>::max();

void transpose(std::span<const Individual> batch, std::span<Row> rows) {
    std::array<const Priority*, batch_lanes> from{};
    for (std::size_t lane = 0; lane < from.size(); ++lane) {
        from[lane] = batch[std::min(lane, batch.size() - 1)].priority.data();
    }
    Row* HWY_RESTRICT to = rows.data();
    for (std::size_t operation = 0; operation < rows.size(); ++operation) {
        for (int lane = 0; lane < batch_lanes; ++lane) to[operation][lane] = from[lane][operation];
    }
}

void route_chain(const Precedences& precedences, Range part, std::size_t lane, Routes& routes) {
    auto lowest = hn::Set(tag, above_all);
    for (int place = part.first; place < part.first + part.count; ++place) {
        const OperationId operation = precedences.chain_route[place];
        lowest = hn::Min(lowest, hn::Load(tag, &routes.priority[operation][lane]));
        hn::Store(hn::Set(tag, operation), tag, &routes.operation[place][lane]);
        hn::Store(lowest, tag, &routes.lowest[place][lane]);
    }
}

/// Each lane holds the set of operations left. At each step those that are ready bid their priority, with their number
/// in the low bits. That is quadratic in the size of the part, but no branch depends on a priority.
void route_small_part(const Precedences& precedences, Range part, std::size_t lane, Routes& routes) {
    constexpr int bits = Precedences::small_part_bits;
    constexpr hn::RebindToUnsigned<decltype(tag)> set_tag;
    const std::uint32_t* needs = &precedences.needs[part.first];
    const Row* priority = &routes.priority[part.first];
    Row* route = &routes.operation[part.first];
    Row* lowest_so_far = &routes.lowest[part.first];

    auto left = hn::Set(set_tag, ~0U);
    auto lowest = hn::Set(tag, above_all);
    for (int step = 0; step < part.count; ++step) {
        auto best = hn::Zero(tag);
        auto itself = hn::Set(set_tag, 1U);
        for (int number = 0; number < part.count; ++number, itself = hn::Add(itself, itself)) {
            const auto ready = hn::Eq(hn::And(left, hn::Set(set_tag, needs[number])), itself);
            const auto bid = hn::Or(hn::ShiftLeft<bits>(hn::Load(tag, &priority[number][lane])), hn::Set(tag, number));
            best = hn::Max(best, hn::IfThenElseZero(hn::RebindMask(tag, ready), bid));
        }
        const auto winner = hn::And(best, hn::Set(tag, (1 << bits) - 1));
        left = hn::Xor(left, hn::Shl(hn::Set(set_tag, 1U), hn::BitCast(set_tag, winner)));
        lowest = hn::Min(lowest, hn::ShiftRight<bits>(best));
        hn::Store(hn::Add(winner, hn::Set(tag, part.first)), tag, &route[step][lane]);
        hn::Store(lowest, tag, &lowest_so_far[step][lane]);
    }
}

void route_large_part(const Precedences& precedences, Range part, std::size_t lane, Routes& routes) {
    const auto make_ready = [&](OperationId operation) {
        routes.ready.emplace_back(routes.priority[operation][lane], operation);
        std::push_heap(routes.ready.begin(), routes.ready.end());
    };
    for (OperationId operation = part.first; operation < part.first + part.count; ++operation) {
        routes.waiting[operation] = precedences.predecessor_count[operation];
        if (routes.waiting[operation] == 0) make_ready(operation);
    }
    Priority lowest = above_all;
    for (int place = part.first; place < part.first + part.count; ++place) {
        std::pop_heap(routes.ready.begin(), routes.ready.end());
        const auto [priority, operation] = routes.ready.back();
        routes.ready.pop_back();
        routes.operation[place][lane] = operation;
        routes.lowest[place][lane] = lowest = std::min(lowest, priority);
        for (const OperationId next : precedences.successors[operation]) {
            if (--routes.waiting[next] == 0) make_ready(next);
        }
    }
}

void route_parts(const Precedences& precedences, std::span<const Individual> batch, Routes& routes) {
    transpose(batch, routes.priority);
    for (std::size_t lane = 0; lane < batch_lanes; lane += hn::Lanes(tag)) {
        for (const Range part : precedences.chains) route_chain(precedences, part, lane, routes);
        for (const Range part : precedences.small_parts) route_small_part(precedences, part, lane, routes);
    }
    for (const Range part : precedences.large_parts) {
        for (std::size_t lane = 0; lane < batch_lanes; ++lane) route_large_part(precedences, part, lane, routes);
    }
}

}  // namespace
}  // namespace isleplan::ga::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace isleplan::ga {

HWY_EXPORT(route_parts);

void find_routes(const Precedences& precedences, std::span<const Individual> batch, Routes& routes) {
    const std::size_t operations = precedences.needs.size();
    routes.operation.resize(operations);
    routes.lowest.resize(operations);
    routes.priority.resize(operations);
    routes.waiting.resize(operations);
    HWY_DYNAMIC_DISPATCH(route_parts)(precedences, batch, routes);
}

}  // namespace isleplan::ga
#endif
