#pragma once

#include <vector>

#include "search/memetic/objective/costs.hpp"
#include "search/memetic/objective/slack_table.hpp"

namespace isleplan::memetic {

/// The score of a graph whose shop minimises a sum. A part with no operation in the graph adds nothing.
[[nodiscard]] Score sum_score(const Graph& graph);

/// A solution costs its weighted tardiness or flow time, plus a little for its work and its makespan. The unit of
/// temperature is the mean weight times the mean duration.
class SumCosts final : public Costs {
public:
    /// `scale` is a factor on the temperature and on the costs of work and makespan. A small one keeps the sum as it
    /// is, and leaves the annealer only the makespan to improve.
    SumCosts(const Graph& graph, double scale, double makespan_weight, const Tuning& tuning, Random& random,
             Effort& effort);

    Acceptance begin_turn(double heat, double share_spent) override;
    void begin_repair(const Ruin& ruin) override;
    [[nodiscard]] Score score() const override { return sum_score(graph_); }
    [[nodiscard]] Cost cost() const override;
    [[nodiscard]] Cost cost_of_work(Time work) const override { return work_weight_ * static_cast<Cost>(work); }
    [[nodiscard]] Insertion cheapest(std::span<const Removal> to_place, std::span<const Gap> route_gaps,
                                     Cost room) override;

private:
    /// The best insertion so far, and what it is to beat.
    struct Candidate {
        Insertion insertion{};
        Cost score = 0;
        Cost room = 0;  ///< No insertion may cost more than this.
    };

    void set_dues(std::span<const Removal> to_place, bool brought_forward);
    void try_mode(const Mode& mode, Gap route, Gap& first, Candidate& best);

    const Graph& graph_;
    const Problem& problem_;
    const Tuning& tuning_;
    Random& random_;
    Effort& effort_;
    double unit_;
    double work_weight_;
    double makespan_weight_;
    double temperature_ = 0;
    SlackTable slack_;
    /// The rows of operations that start later than this are kept as they are. A change alters the slack of later
    /// operations only a little, and the exact cost decides about the finished repair.
    Time fresh_after_ = 0;
    /// By part. While a repair is unfinished, a part is due earlier by the work that it still has to place.
    std::vector<Time> due_;
};

}  // namespace isleplan::memetic
