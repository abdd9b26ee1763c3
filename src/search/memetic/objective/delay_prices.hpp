#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

/// A cost that is 0 up to a time, and then rises evenly.
struct Hinge {
    Time from = 0;
    double slope = 0;

    [[nodiscard]] double at(Time time) const { return slope * static_cast<double>(std::max<Time>(time - from, 0)); }
};

/// The gap ahead of an operation on a machine, or behind the last one.
struct Opening {
    OperationId next = none;
    Time free = 0;  ///< When the machine is free there.
    Hinge delay;    ///< What it costs if `next` starts later than it does.
};

/// Estimates what a delay of each operation adds to a weighted sum. An operation's *price* is that cost for each tick.
/// It is the price of its two successors, less as there is idle time before them, and at the end of a route the part's
/// weight. Stored prices may be somewhat out of date, since only those along the machine in question are worked out
/// anew; the annealer's verdict rests on the exact sum.
class DelayPrices {
public:
    DelayPrices(const Graph& graph, double makespan_weight);

    /// Works out all stored prices anew.
    void refresh();
    /// The mean of the stored prices.
    [[nodiscard]] double mean() const { return mean_; }

    /// Makes a part due earlier than it is, or due when it is again.
    void bring_forward(PartId part, Time time) { finish_[part].from -= time; }
    void reset_due(PartId part) { finish_[part].from = graph_.problem().cost(part).due; }
    /// What the part costs, by when it finishes.
    [[nodiscard]] Hinge finish(PartId part) const { return finish_[part]; }

    /// The openings on the machine of `mode` between two open times, the latest first, priced for a delay as long as
    /// the mode. The next call overwrites them.
    std::span<const Opening> openings(const Mode& mode, Time from, Time until);

    /// What it costs if `first` starts later than it does, as a hinge for each way in which the rest of its route
    /// passes that on. The next call overwrites them.
    std::span<const Hinge> along_route(OperationId first);

private:
    [[nodiscard]] double price(OperationId operation, double along_machine, double per_delay) const;
    [[nodiscard]] Time idle_before(Axis axis, OperationId operation) const {
        return graph_.head(operation) - graph_.head_via(axis, operation);
    }

    const Graph& graph_;
    double makespan_weight_;
    double total_weight_ = 0;
    double mean_ = 0;
    std::vector<Hinge> finish_;  ///< By part.
    ByOperation<double> stored_;
    std::vector<Opening> openings_;  ///< It has room for the longest sequence.
    std::vector<Hinge> hinges_;
};

}  // namespace isleplan::memetic
