#include "model/fixed/fixed_plans.hpp"

#include <algorithm>

#include "model/limits.hpp"
#include "model/routes.hpp"

namespace isleplan {

FixedPlans::FixedPlans(const Instance& instance, const ChoiceTree& tree)
    : fixed_successor_(instance.operations.size(), none), allowed_(instance.choices.size()) {
    if (!instance.fixed.empty()) find_fixed_successors(instance);
    find_allowed(instance, tree);
    find_ruled_out(tree);
}

void FixedPlans::find_fixed_successors(const Instance& instance) {
    for (const Fixed& fixed : instance.fixed) {
        for (const PartId component : instance.operations[fixed.operation].needs) {
            const Part& part = instance.parts[component];
            for (OperationId id = part.first_operation; id < part.end_operation(); ++id) {
                if (instance.fixed_of(id) == nullptr) fixed_successor_[id] = fixed.operation;
            }
        }
    }
    for (const Part& part : instance.parts) {
        const std::vector<OperationId> route = any_route(instance, part);
        for (auto id = route.rbegin(); id != route.rend(); ++id) {
            const OperationId fixed = instance.fixed_of(*id) != nullptr ? *id : fixed_successor_[*id];
            for (const OperationId before : instance.operations[*id].after) {
                if (fixed != none && instance.fixed_of(before) == nullptr) fixed_successor_[before] = fixed;
            }
        }
    }
}

void FixedPlans::find_allowed(const Instance& instance, const ChoiceTree& tree) {
    const auto count_fixed = [&](const std::vector<OperationId>& named) {
        return std::ranges::count_if(named, [&](OperationId id) { return instance.fixed_of(id) != nullptr; });
    };
    for (auto id = tree.outer_first.rbegin(); id != tree.outer_first.rend(); ++id) {
        const Choice& choice = instance.choices[*id];
        const auto fixed = instance.fixed.empty() ? 0 : count_fixed(named_by(choice));
        for (std::size_t at = 0; at < choice.branches.size(); ++at) {
            const Branch& branch = tree.branches[*id][at];
            allowed_[*id].push_back(
                count_fixed(choice.branches[at]) == fixed &&
                std::ranges::all_of(branch.operations, [&](OperationId one) { return fixed_successor(one) == none; }) &&
                std::ranges::all_of(branch.choices, [&](ChoiceId inner) { return allows_any(inner); }));
        }
    }
}

void FixedPlans::find_ruled_out(const ChoiceTree& tree) {
    for (const ChoiceId choice : tree.innermost) ruled_out_.push_back(choice != none);
    std::vector<bool> is_reached(allowed_.size(), false);
    for (const ChoiceId choice : tree.outer_first) {
        if (tree.outer[choice] != none && !is_reached[choice]) continue;
        for (int at = 0; at < std::ssize(allowed_[choice]); ++at) {
            if (!allows(choice, at)) continue;
            for (const OperationId operation : tree.branches[choice][at].operations) ruled_out_[operation] = false;
            for (const ChoiceId inner : tree.branches[choice][at].choices) is_reached[inner] = true;
        }
    }
}

bool FixedPlans::allows_any(ChoiceId choice) const {
    return std::find(allowed_[choice].begin(), allowed_[choice].end(), true) != allowed_[choice].end();
}

int FixedPlans::allowed_branch(ChoiceId choice, int branch) const {
    const auto branches = static_cast<int>(allowed_[choice].size());
    for (int tries = 0; tries < branches && !allows(choice, branch); ++tries) branch = (branch + 1) % branches;
    return branch;
}

Skipped FixedPlans::cheapest(const Instance& instance, const ChoiceTree& tree,
                             const std::function<std::int64_t(OperationId)>& cost) const {
    constexpr std::int64_t most = limits::operations_per_part;
    constexpr std::int64_t decisive = 4 * most * most;
    std::vector<std::int64_t> costs;
    for (OperationId id = 0; id < instance.operation_count(); ++id)
        costs.push_back(instance.fixed_of(id) != nullptr ? -decisive : ruled_out_[id] ? 2 * most * decisive : cost(id));
    return skipped_by(instance, cheapest_picks(tree, costs));
}

}  // namespace isleplan
