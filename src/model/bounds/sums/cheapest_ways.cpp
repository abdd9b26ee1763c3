#include "model/bounds/sums/cheapest_ways.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace isleplan::bounds {
namespace {

constexpr float impossible = std::numeric_limits<float>::infinity();

/// Unlike std::min, this becomes one vector instruction.
float lesser(float one, float other) { return one < other ? one : other; }

}  // namespace

CheapestWays::CheapestWays(const PricedShop& priced, TimeGrid grid, CapacityPrices& prices)
    : priced_(priced),
      grid_(std::move(grid)),
      prices_(prices),
      cells_(grid_.last() + 1),
      row_of_(priced.graph.nodes().size()),
      rest_costs_(static_cast<std::size_t>(prices.station_count()) * 2 * cells_, 0),
      least_(cells_) {
    std::size_t most_rows = 0;
    for (const Order& order : priced.orders) {
        for (int at = 0; const int node : order.nodes) row_of_[node] = at++;
        most_rows = std::max(most_rows, order.nodes.size());
    }
    rows_.resize(most_rows * cells_);
    for (const Node& node : priced.graph.nodes()) {
        const Time head = node.mode == none ? priced.margins.finish[node.part] : priced.margins.head[node.mode];
        first_cell_.push_back(grid_.cell_at(node, head));
    }
}

void CheapestWays::read_prices() {
    highest_rest_cost_ = 0;
    for (int station = 0; station < prices_.station_count(); ++station) {
        const std::span<float> rest(rest_costs(station), cells_);
        prices_.find_rest_costs(station, static_cast<double>(grid_.offset()), static_cast<double>(grid_.width()), rest);
        highest_rest_cost_ = std::max(highest_rest_cost_, rest.front());
    }
}

double CheapestWays::solve(const Order& order) {
    for (const int at : order.nodes) {
        const Node& node = priced_.graph.nodes()[at];
        const int first = first_cell_[at];
        float* costs = row(at);
        std::fill_n(costs, first, impossible);
        node.mode == none ? set_finish_costs(node.part, first, costs) : set_work_costs(node.mode, first, costs);
        for (const Input& input : priced_.graph.inputs(node)) {
            if (!input.is_shared) add_input(input, first, costs);
        }
        // Work never costs more for being later, so only a finish can gain by an earlier cell.
        for (int cell = first + 1; node.mode == none && cell < cells_; ++cell)
            costs[cell] = lesser(costs[cell - 1], costs[cell]);
    }
    const double cost = row(order.nodes.back())[grid_.last()];
    const double rounding_errors = order.terms * 0x1p-23 * (cost + 2.0 * highest_rest_cost_);
    return cost - rounding_errors;
}

/// The cost of the rest is convex, so the line between two cells does not overrate the work.
void CheapestWays::set_work_costs(int mode, int first, float* costs) {
    const double length = std::min<double>(prices_.length(mode) / static_cast<double>(grid_.width()), grid_.last());
    const auto whole = static_cast<int>(length);
    const auto beyond = static_cast<float>(length - whole);
    const float* from = rest_costs(prices_.station_of(mode));
    const float* until = from + whole;
    for (int cell = first; cell < cells_; ++cell)
        costs[cell] = from[cell] - until[cell] + beyond * (until[cell] - until[cell + 1]);
}

void CheapestWays::set_finish_costs(PartId part, int first, float* costs) const {
    const PartCost cost = priced_.costs[part];
    const auto weight = static_cast<double>(cost.weight);
    const auto least = static_cast<double>(std::max<Time>(priced_.margins.finish[part] - cost.due, 0));
    const auto at_origin = static_cast<double>(grid_.first_moment(0) - cost.due);
    const auto width = static_cast<double>(grid_.width());
    for (int cell = first; cell < cells_; ++cell) {
        const double late = at_origin + width * cell;
        costs[cell] = static_cast<float>(weight * (late > least ? late : least));
    }
}

void CheapestWays::add_input(const Input& input, int first, float* costs) {
    const int last = grid_.last();
    float* least = least_.data();
    std::fill(least + first, least + cells_, impossible);
    const TimeGrid::Lag* lag = grid_.lags(input).data();
    for (const Arc& arc : priced_.graph.arcs(input)) {
        const TimeGrid::Lag own = *lag++;
        const float* before = row(arc.from);
        int cell = first;
        if (!own.pauses) {
            const int end = std::min(last, last + own.sent);
            const int begin = std::max(first, first_cell_[arc.from] + own.sent);
            for (int at = begin; at < end; ++at) least[at] = lesser(least[at], before[at - own.sent]);
            cell = std::max(first, end);
        }
        for (; cell <= last; ++cell) {
            if (const int source = grid_.latest(own, cell); source >= 0)
                least[cell] = lesser(least[cell], before[source]);
        }
    }
    for (int cell = first; cell < cells_; ++cell) costs[cell] += least[cell];
}

void CheapestWays::take_way(const Order& order, std::vector<Taken>& taken) {
    std::vector<std::pair<int, int>> open{{order.nodes.back(), grid_.last()}};
    while (!open.empty()) {
        auto [at, cell] = open.back();
        open.pop_back();
        const Node& node = priced_.graph.nodes()[at];
        while (node.mode == none && cell > 0 && row(at)[cell - 1] == row(at)[cell]) --cell;
        if (node.mode != none) taken.push_back(take(node.mode, cell));
        for (const Input& input : priced_.graph.inputs(node)) {
            if (!input.is_shared) open.push_back(cheapest_source(input, cell));
        }
    }
}

/// Its setup matters as much as the price of a tick then, against that of the first.
Taken CheapestWays::take(int mode, int cell) {
    prices_.add_work(mode, static_cast<double>(cell * grid_.width() + grid_.offset()));
    const float* rest = rest_costs(prices_.station_of(mode));
    const double highest = rest[0] - rest[1];
    return {mode, highest > 0 ? std::clamp((rest[cell] - rest[cell + 1]) / highest, 0.0, 1.0) : 0};
}

/// The node and its cell.
std::pair<int, int> CheapestWays::cheapest_source(const Input& input, int cell) {
    float least = impossible;
    std::pair<int, int> cheapest;
    const TimeGrid::Lag* lag = grid_.lags(input).data();
    for (const Arc& arc : priced_.graph.arcs(input)) {
        const int source = grid_.latest(*lag++, cell);
        if (source < 0 || row(arc.from)[source] >= least) continue;
        least = row(arc.from)[source];
        cheapest = {arc.from, source};
    }
    return cheapest;
}

}  // namespace isleplan::bounds
