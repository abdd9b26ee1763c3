#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "search/memetic/graph/critical_path.hpp"
#include "search/memetic/objective/costs.hpp"
#include "search/memetic/objective/delay_prices.hpp"

namespace isleplan::memetic {

/// A solution costs its weighted tardiness or flow time, plus a little for its work and its makespan. The sum is kept
/// as parts change. The unit of temperature is a mean duration at the mean weight, and rises with the prices of delays.
class SumCosts final : public Costs {
public:
    /// If the sum `is_at_bound`, the temperature is too low to raise it, and only the makespan is left to improve.
    SumCosts(const Graph& graph, bool is_at_bound, Random& random, Effort& effort);

    Acceptance begin_turn(double heat, double share_spent) override;
    void begin_repair(const Ruin& ruin) override;
    void follow_refresh(const Ruin& ruin) override;
    void end_repair(bool accepted) override;

    [[nodiscard]] Score score() const override { return {sum_, graph_.makespan()}; }
    [[nodiscard]] Cost cost() const override;
    [[nodiscard]] Cost cost_of_work(Time work) const override { return work_weight_ * static_cast<Cost>(work); }
    [[nodiscard]] OperationId any_critical(OperationId drawn) override;
    [[nodiscard]] Insertion cheapest(const Return& wanted) override;

private:
    /// The best insertion so far, and the estimate that another must beat.
    struct Candidate {
        Insertion insertion{};
        Cost estimate = 0;
    };

    void update(PartId part);
    void update_all();
    void follow_prices(double inertia);
    void try_openings(const Mode& mode, Gap route, std::span<const Opening>& openings, const Place& banned,
                      Candidate& best);

    const Graph& graph_;
    const Problem& problem_;
    Random& random_;
    Effort& effort_;
    double scale_;  ///< On the temperature and on the weights of work and makespan.
    double makespan_weight_;
    DelayPrices prices_;
    int stale_moves_ = 0;  ///< Those that were accepted since the prices were refreshed.
    double mean_price_ = 0;
    double unit_ = 0;
    double work_weight_ = 0;
    double temperature_ = 0;
    Time centre_ = 0;  ///< The moment around which the present ruin lies.

    Time sum_ = 0;
    std::vector<Time> part_costs_;
    std::vector<std::pair<PartId, Time>> costs_before_;  ///< What the present repair has overwritten, in that order.
    std::vector<Time> all_before_;  ///< The costs before its first `update_all`, and how many were overwritten by then.
    std::optional<std::size_t> logged_before_all_;
    Time sum_before_ = 0;
    std::vector<PathStep> path_;
};

}  // namespace isleplan::memetic
