#pragma once

#include <functional>
#include <vector>

#include "model/plans/plans.hpp"

namespace isleplan {

/// The process plans that the fixed operations leave: each of those is done, and nothing free that comes before one.
class FixedPlans {
public:
    FixedPlans(const Instance& instance, const ChoiceTree& tree);

    /// A fixed operation that the free `operation` would have to come before, or `none`.
    [[nodiscard]] OperationId fixed_successor(OperationId operation) const { return fixed_successor_[operation]; }
    [[nodiscard]] bool allows(ChoiceId choice, int branch) const { return allowed_[choice][branch]; }
    [[nodiscard]] bool allows_any(ChoiceId choice) const;
    /// `branch` if it is allowed, and else the next one that is, if there is one.
    [[nodiscard]] int allowed_branch(ChoiceId choice, int branch) const;
    /// The operations that no plan that is left has.
    [[nodiscard]] const Skipped& ruled_out() const { return ruled_out_; }
    /// The operations that are left out when each part takes the allowed plan that costs least. `cost` gives a free
    /// operation's, which is no larger than `limits::operations_per_part`.
    [[nodiscard]] Skipped cheapest(const Instance& instance, const ChoiceTree& tree,
                                   const std::function<std::int64_t(OperationId)>& cost) const;

private:
    void find_fixed_successors(const Instance& instance);
    void find_allowed(const Instance& instance, const ChoiceTree& tree);
    void find_ruled_out(const ChoiceTree& tree);

    std::vector<OperationId> fixed_successor_;
    std::vector<std::vector<bool>> allowed_;
    Skipped ruled_out_;
};

}  // namespace isleplan
