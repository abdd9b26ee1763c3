#pragma once

#include <span>
#include <vector>

#include "search/memetic/network/network.hpp"
#include "search/memetic/objective/delay_prices.hpp"

namespace isleplan::memetic::network {

/// Estimates what a delay of each operation adds to a weighted sum. An operation's *price* is that cost for each tick.
/// It is the price of its successors, less as there is idle time before them, and at the end of a route also the
/// part's weight. So the urgency of an order reaches its components. Prices may be somewhat out of date; the annealer's
/// verdict rests on the exact sum.
class Prices {
public:
    Prices(const Network& network, double makespan_weight);

    void refresh();
    [[nodiscard]] double operator[](OperationId operation) const { return stored_[operation]; }
    [[nodiscard]] double mean() const { return mean_; }

    /// Adds what it costs if `first` starts later than it does, as a hinge in its open time for each way in which the
    /// operations that wait for its lot pass that on.
    void add_hinges(OperationId first, std::vector<Hinge>& hinges) const;

private:
    /// By how much `operation` could be delayed before the next one in that line is.
    [[nodiscard]] Time idle_behind(Axis axis, OperationId operation) const;
    [[nodiscard]] Time idle_before_receiver(OperationId operation, OperationId receiver) const;
    [[nodiscard]] Time slack(OperationId last, Time due) const;
    void add_hinges(OperationId operation, Time reached, std::size_t most, std::vector<Hinge>& hinges) const;

    const Network& network_;
    const Rules& rules_;
    double makespan_weight_;
    double total_weight_;
    double mean_ = 0;
    ByOperation<double> stored_;
};

}  // namespace isleplan::memetic::network
