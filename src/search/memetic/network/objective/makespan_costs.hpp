#pragma once

#include <vector>

#include "search/memetic/network/objective/change_prices.hpp"
#include "search/memetic/network/objective/costs.hpp"

namespace isleplan::memetic::network {

/// A solution costs its makespan, at a weight that rises as it cools, and its work, which counts the less the more the
/// shop idles. Each product that ends near the best makespan costs something too, which shows the way where several
/// are critical at once. The network must have deadlines.
class MakespanCosts final : public Costs {
public:
    /// `idle_share` is that of the machines or the workers, whichever are fewer, in a good schedule.
    MakespanCosts(const Network& network, double idle_share, Time best_makespan, Random& random, Effort& effort);

    Acceptance begin_turn(double heat, double share_spent) override;

    [[nodiscard]] Score score() const override { return network_.score(); }
    [[nodiscard]] Cost cost() const override;
    [[nodiscard]] Cost cost_of_work(Time work) const override { return work_weight_ * static_cast<Cost>(work); }
    [[nodiscard]] OperationId any_critical(OperationId drawn) override;
    [[nodiscard]] Place cheapest(const Return& wanted) override;

private:
    /// The best place so far, and the score that another must beat.
    struct Candidate {
        Place place{};
        Cost score = 0;
    };

    [[nodiscard]] Cost score_of(Time work, Time excess, Cost for_changes) const;
    [[nodiscard]] Time latest_for_followers(const Insertion& insertion) const;
    void try_mode(const StaffedMode& mode, Gap route, const Return& wanted, Candidate& best);

    const Network& network_;
    const Rules& rules_;
    Random& random_;
    Effort& effort_;
    ChangePrices changes_;
    Time aim_;
    double first_weight_;
    double work_weight_;
    double heat_factor_;
    double path_weight_;
    double makespan_weight_ = 1;
    std::vector<OperationId> path_;
};

}  // namespace isleplan::memetic::network
