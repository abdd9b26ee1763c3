#include "model/plans/choice_tree.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace isleplan {
namespace {

/// A choice can only be inside one that names at least as many operations. Of two that name the same, the outer one's
/// branches name all or none.
std::vector<ChoiceId> outer_first(const Instance& instance, const std::vector<std::vector<OperationId>>& named) {
    std::vector<bool> divides;
    for (ChoiceId id = 0; id < instance.choice_count(); ++id) {
        divides.push_back(std::ranges::any_of(instance.choices[id].branches, [&](const auto& branch) {
            return !branch.empty() && branch.size() < named[id].size();
        }));
    }
    std::vector<ChoiceId> order(named.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](ChoiceId id) {
        return std::tuple(instance.choices[id].part, -std::ssize(named[id]), bool{divides[id]}, id);
    });
    return order;
}

/// Adds the choices from the outside in.
class TreeBuilder {
public:
    explicit TreeBuilder(const Instance& instance) : instance_(instance) {}

    ChoiceTree build() && {
        tree_.innermost.assign(instance_.operations.size(), none);
        if (!instance_.has_choices()) return std::move(tree_);
        std::vector<std::vector<OperationId>> named;
        for (const Choice& choice : instance_.choices) {
            named.push_back(named_by(choice));
            tree_.branches.emplace_back(choice.branches.size());
        }
        tree_.outer.assign(named.size(), none);
        tree_.outer_first = outer_first(instance_, named);
        depth_.assign(named.size(), 0);
        holders_.resize(instance_.operations.size());
        for (const ChoiceId id : tree_.outer_first) {
            tree_.overlap = overlap(id, named[id]);
            if (tree_.overlap) return std::move(tree_);
            if (!named[id].empty()) add(id, named[id]);
        }
        for (OperationId id = 0; id < instance_.operation_count(); ++id) {
            for (const int branch : holders_[id]) tree_.branches[tree_.innermost[id]][branch].operations.push_back(id);
        }
        return std::move(tree_);
    }

private:
    [[nodiscard]] int depth_of(OperationId id) const { return tree_.is_certain(id) ? 0 : depth_[tree_.innermost[id]]; }

    /// The operations of a choice must so far be in the same branches of the same choice.
    [[nodiscard]] std::optional<Overlap> overlap(ChoiceId id, const std::vector<OperationId>& named) const {
        for (const OperationId operation : named) {
            const OperationId first = named.front();
            if (tree_.innermost[operation] == tree_.innermost[first] && holders_[operation] == holders_[first])
                continue;
            const OperationId shared = depth_of(operation) > depth_of(first) ? operation : first;
            return Overlap{id, tree_.innermost[shared], shared};
        }
        return std::nullopt;
    }

    void add(ChoiceId id, const std::vector<OperationId>& named) {
        const ChoiceId outer = tree_.outer[id] = tree_.innermost[named.front()];
        depth_[id] = depth_of(named.front()) + 1;
        for (const int branch : holders_[named.front()]) tree_.branches[outer][branch].choices.push_back(id);
        for (const OperationId operation : named) {
            tree_.innermost[operation] = id;
            holders_[operation].clear();
        }
        const std::vector<std::vector<OperationId>>& branches = instance_.choices[id].branches;
        for (int branch = 0; branch < std::ssize(branches); ++branch) {
            for (const OperationId operation : branches[branch]) holders_[operation].push_back(branch);
        }
    }

    const Instance& instance_;
    ChoiceTree tree_;
    std::vector<int> depth_;                 ///< Indexed by choice.
    std::vector<std::vector<int>> holders_;  ///< For each operation, the branches of its innermost choice that name it.
};

}  // namespace

ChoiceTree choice_tree(const Instance& instance) { return TreeBuilder(instance).build(); }

std::vector<OperationId> named_by(const Choice& choice) {
    std::vector<OperationId> named;
    for (const auto& branch : choice.branches) named.insert(named.end(), branch.begin(), branch.end());
    std::ranges::sort(named);
    named.erase(std::unique(named.begin(), named.end()), named.end());
    return named;
}

}  // namespace isleplan
