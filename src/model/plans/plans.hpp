#pragma once

#include <vector>

#include "isleplan/model/schedule.hpp"
#include "model/plans/choice_tree.hpp"

// A process plan is what is left of a part's operations when a branch of each choice has been picked.
namespace isleplan {

/// For each choice, the branch that is picked. It may be `none` for a choice that an outer pick leaves out.
using Picks = std::vector<int>;

/// For each operation, whether it is left out of its part's plan.
using Skipped = std::vector<bool>;

/// An operation is skipped if some choice names it but the picked branch does not.
[[nodiscard]] Skipped skipped_by(const Instance& instance, const Picks& picks);

[[nodiscard]] Skipped skipped_in(const Schedule& schedule);

/// For each operation that is done, the done ones that it follows directly or through skipped ones, in rising order.
[[nodiscard]] std::vector<std::vector<OperationId>> plan_predecessors(const Instance& instance, const Skipped& skipped);

/// The picks that skip exactly some given operations.
struct PlanMatch {
    Picks picks;                   ///< Of branches with the same operations, the first is taken.
    std::vector<ChoiceId> broken;  ///< The choices in which no branch fits. The picks hold only if there is none.
};

/// Judges only the operations that choices name.
[[nodiscard]] PlanMatch match_plans(const ChoiceTree& tree, const Skipped& skipped);

/// The plans whose operations cost least in sum, the first branch winning a tie. Every choice gets a pick. `cost` is
/// indexed by operation.
template <typename Cost>
[[nodiscard]] Picks cheapest_picks(const ChoiceTree& tree, const std::vector<Cost>& cost) {
    Picks picks(tree.branches.size(), 0);
    std::vector<Cost> least(tree.branches.size());
    for (auto choice = tree.outer_first.rbegin(); choice != tree.outer_first.rend(); ++choice) {
        for (int index = 0; const Branch& branch : tree.branches[*choice]) {
            Cost sum{};
            for (const OperationId operation : branch.operations) sum += cost[operation];
            for (const ChoiceId inner : branch.choices) sum += least[inner];
            if (index == 0 || sum < least[*choice]) {
                least[*choice] = sum;
                picks[*choice] = index;
            }
            ++index;
        }
    }
    return picks;
}

}  // namespace isleplan
