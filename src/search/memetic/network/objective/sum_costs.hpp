#pragma once

#include <vector>

#include "search/memetic/network/objective/change_prices.hpp"
#include "search/memetic/network/objective/costs.hpp"
#include "search/memetic/network/objective/prices.hpp"

namespace isleplan::memetic::network {

/// A solution costs its weighted tardiness or flow time, plus a little for its work and its makespan. The unit of
/// temperature is a mean duration at the mean weight, and rises with the prices of delays.
class SumCosts final : public Costs {
public:
    SumCosts(const Network& network, Random& random, Effort& effort);

    Acceptance begin_turn(double heat, double share_spent) override;
    void follow_move() override { ++stale_moves_; }

    [[nodiscard]] Score score() const override { return network_.score(); }
    [[nodiscard]] Cost cost() const override;
    [[nodiscard]] Cost cost_of_work(Time work) const override { return work_weight_ * static_cast<Cost>(work); }
    [[nodiscard]] OperationId any_critical(OperationId drawn) override;
    [[nodiscard]] Place cheapest(const Return& wanted) override;

private:
    /// The best place so far, and the estimate that another must beat.
    struct Candidate {
        Place place{};
        Cost estimate = 0;
    };

    /// An operation that would wait for the lot, and where its hinges end.
    struct Receiver {
        OperationId operation = none;
        std::size_t hinges_end = 0;
    };

    void follow_prices(double inertia);
    void list_receivers(PartId part, Gap route);
    [[nodiscard]] Cost cost_for_lot(const StaffedMode& mode, Gap route, const Times& times) const;
    [[nodiscard]] Cost cost_for_followers(const Insertion& insertion, const Times& times) const;
    void try_mode(const StaffedMode& mode, Gap route, const Return& wanted, Candidate& best);

    const Network& network_;
    const Rules& rules_;
    const Problem& problem_;
    Random& random_;
    Effort& effort_;
    double makespan_weight_;
    Prices prices_;
    ChangePrices changes_;
    int stale_moves_ = 0;  ///< Those that were accepted since the prices were refreshed.
    double mean_price_ = 0;
    double unit_ = 0;
    double work_weight_ = 0;
    double temperature_ = 0;

    Hinge finish_;  ///< What the part at hand costs by the end of its route, if the gap at hand is that.
    std::vector<Receiver> receivers_;
    std::vector<Hinge> hinges_;
    std::vector<OperationId> path_;
};

}  // namespace isleplan::memetic::network
