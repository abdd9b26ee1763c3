#pragma once

#include <span>
#include <utility>
#include <vector>

#include "model/bounds/sums/capacity_prices.hpp"
#include "model/bounds/sums/orders.hpp"
#include "model/bounds/sums/time_grid.hpp"

namespace isleplan::bounds {

/// What stays the same on every grid.
struct PricedShop {
    const Relaxation& shop;
    const RouteGraph& graph;
    const Margins& margins;
    std::span<const PartCost> costs;  ///< By part.
    std::vector<Order> orders;
};

/// Finds the way through an empty shop for which an order pays least: for its work, and for finishing late.
class CheapestWays {
public:
    CheapestWays(const PricedShop& priced, TimeGrid grid, CapacityPrices& prices);

    /// Call this whenever the prices have changed.
    void read_prices();
    /// With safe rounding, no way of the order costs less.
    double solve(const Order& order);
    /// Notes the work on that way with the prices, and appends its modes. It must be the last order that was solved.
    void take_way(const Order& order, std::vector<Taken>& taken);

private:
    /// For each cell, the least cost of a node and of all before it, if it begins there or earlier.
    [[nodiscard]] float* row(int node) { return &rows_[static_cast<std::size_t>(row_of_[node]) * cells_]; }
    [[nodiscard]] float* rest_costs(int station) {
        return &rest_costs_[static_cast<std::size_t>(station) * 2 * cells_];
    }
    [[nodiscard]] Taken take(int mode, int cell);
    [[nodiscard]] std::pair<int, int> cheapest_source(const Input& input, int cell);
    void set_work_costs(int mode, int first, float* costs);
    void set_finish_costs(PartId part, int first, float* costs) const;
    void add_input(const Input& input, int first, float* costs);

    const PricedShop& priced_;
    TimeGrid grid_;
    CapacityPrices& prices_;
    int cells_;
    std::vector<int> row_of_;      ///< By node.
    std::vector<int> first_cell_;  ///< By node.
    std::vector<float> rows_;
    std::vector<float> rest_costs_;  ///< By station, for twice the cells.
    std::vector<float> least_;
    float highest_rest_cost_ = 0;
};

}  // namespace isleplan::bounds
