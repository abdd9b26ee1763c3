#include "model/plans/plans.hpp"

#include <algorithm>

#include "model/routes.hpp"

namespace isleplan {
namespace {

/// Finds from the inside out which branch of each choice would fit, and then from the outside in which are needed.
class PlanMatcher {
public:
    PlanMatcher(const ChoiceTree& tree, const Skipped& skipped) : tree_(tree), skipped_(skipped) {}

    PlanMatch match() && {
        for (OperationId id = 0; id < std::ssize(skipped_); ++id) {
            if (!skipped_[id] && !tree_.is_certain(id)) ++done_[tree_.innermost[id]];
        }
        for (auto choice = tree_.outer_first.rbegin(); choice != tree_.outer_first.rend(); ++choice) {
            fitting_[*choice] = first_branch(*choice, [&](const Branch& branch) { return fits(*choice, branch); });
            if (tree_.outer[*choice] != none) done_[tree_.outer[*choice]] += done_[*choice];
        }
        for (const ChoiceId choice : tree_.outer_first) {
            if (tree_.outer[choice] == none) pick(choice);
        }
        std::ranges::sort(match_.broken);
        return std::move(match_);
    }

private:
    template <typename Test>
    [[nodiscard]] int first_branch(ChoiceId choice, const Test& test) const {
        const std::vector<Branch>& branches = tree_.branches[choice];
        const auto found = std::ranges::find_if(branches, test);
        return found == branches.end() ? none : static_cast<int>(found - branches.begin());
    }

    /// Whether the branch's own operations are done, and nothing of the choice that lies outside the branch.
    [[nodiscard]] bool covers(ChoiceId choice, const Branch& branch) const {
        auto done = std::ssize(branch.operations);
        for (const ChoiceId inner : branch.choices) done += done_[inner];
        return done == done_[choice] &&
               std::ranges::none_of(branch.operations, [&](OperationId id) { return skipped_[id]; });
    }

    [[nodiscard]] bool fits(ChoiceId choice, const Branch& branch) const {
        return covers(choice, branch) &&
               std::ranges::all_of(branch.choices, [&](ChoiceId inner) { return fitting_[inner] != none; });
    }

    /// If only an inner choice keeps a branch from fitting, that one is blamed.
    void pick(ChoiceId choice) {
        int picked = fitting_[choice];
        if (picked == none && done_[choice] > 0) {
            picked = first_branch(choice, [&](const Branch& branch) { return covers(choice, branch); });
        }
        if (picked == none) return match_.broken.push_back(choice);
        match_.picks[choice] = picked;
        for (const ChoiceId inner : tree_.branches[choice][picked].choices) pick(inner);
    }

    const ChoiceTree& tree_;
    const Skipped& skipped_;
    std::vector<int> done_ = std::vector<int>(tree_.branches.size(), 0);  ///< How many operations of each choice.
    Picks fitting_ = Picks(tree_.branches.size(), none);
    PlanMatch match_{Picks(tree_.branches.size(), none), {}};
};

}  // namespace

Skipped skipped_by(const Instance& instance, const Picks& picks) {
    Skipped skipped(instance.operations.size(), false);
    std::vector<ChoiceId> kept_by(instance.has_choices() ? instance.operations.size() : 0, none);
    for (ChoiceId choice = 0; choice < instance.choice_count(); ++choice) {
        const std::vector<std::vector<OperationId>>& branches = instance.choices[choice].branches;
        if (picks[choice] != none) {
            for (const OperationId id : branches[picks[choice]]) kept_by[id] = choice;
        }
        for (const std::vector<OperationId>& branch : branches) {
            for (const OperationId id : branch) skipped[id] = skipped[id] || kept_by[id] != choice;
        }
    }
    return skipped;
}

Skipped skipped_in(const Schedule& schedule) {
    Skipped skipped;
    for (const Booking& booking : schedule.bookings) skipped.push_back(booking.is_skipped());
    return skipped;
}

std::vector<std::vector<OperationId>> plan_predecessors(const Instance& instance, const Skipped& skipped) {
    std::vector<std::vector<OperationId>> predecessors(instance.operations.size());
    for (const Part& part : instance.parts) {
        for (const OperationId id : any_route(instance, part)) {
            std::vector<OperationId>& own = predecessors[id];
            for (const OperationId before : instance.operations[id].after) {
                if (skipped[before]) {
                    own.insert(own.end(), predecessors[before].begin(), predecessors[before].end());
                } else {
                    own.push_back(before);
                }
            }
            std::ranges::sort(own);
            own.erase(std::unique(own.begin(), own.end()), own.end());
        }
        for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
            if (skipped[id]) predecessors[id] = {};
        }
    }
    return predecessors;
}

PlanMatch match_plans(const ChoiceTree& tree, const Skipped& skipped) { return PlanMatcher(tree, skipped).match(); }

std::vector<int> branches_taken(const Instance& instance, const Schedule& schedule) {
    return match_plans(choice_tree(instance), skipped_in(schedule)).picks;
}

}  // namespace isleplan
