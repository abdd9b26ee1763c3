#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <set>
#include <span>
#include <vector>

#include "model/plans/plans.hpp"
#include "support/random_instance.hpp"

namespace isleplan::test {

/// Adds a choice over `operations`, with empty branches, shared operations and inner choices in some draws.
inline void add_random_choice(Instance& instance, std::span<const OperationId> operations, Random& random) {
    Choice choice{random.chance(0.5) ? "" : "c" + std::to_string(instance.choice_count()),
                  instance.operations[operations.front()].part,
                  std::vector<std::vector<OperationId>>(random.between(2, 3))};
    const bool may_nest = operations.size() > 1 || random.chance(0.3);
    while (!operations.empty()) {
        const auto group = operations.first(random.between<std::size_t>(1, operations.size()));
        operations = operations.subspan(group.size());
        const std::size_t holder = random.below(choice.branches.size());
        for (std::size_t index = 0; index < choice.branches.size(); ++index) {
            std::vector<OperationId>& branch = choice.branches[index];
            if (index == holder || random.chance(0.15)) branch.insert(branch.end(), group.begin(), group.end());
        }
        if (may_nest && random.chance(0.35)) add_random_choice(instance, group, random);
    }
    instance.choices.push_back(choice);
}

/// A random instance in which most parts have choices, over operations that the precedences tie in any way.
inline Instance random_instance_with_choices(std::uint64_t seed, const Shape& shape = {}) {
    Instance instance = random_instance(seed, shape);
    Random random{seed, 1};
    for (const Part& part : instance.parts) {
        const std::size_t earlier = instance.choices.size();
        std::vector<OperationId> operations(part.operation_count);
        std::iota(operations.begin(), operations.end(), part.first_operation);
        random.shuffle(operations);
        for (std::span<const OperationId> left = operations; !left.empty();) {
            const auto group = left.first(random.between<std::size_t>(1, left.size()));
            left = left.subspan(group.size());
            if (random.chance(0.8)) add_random_choice(instance, group, random);
        }
        random.shuffle(std::span(instance.choices).subspan(earlier));
        const std::vector<int> ones(instance.operations.size(), 1);
        const Skipped skipped = skipped_by(instance, cheapest_picks(choice_tree(instance), ones));
        if (!std::ranges::all_of(operations, [&](OperationId id) { return skipped[id]; })) continue;
        // The part could skip everything, so one operation leaves its choices.
        for (Choice& choice : instance.choices) {
            for (std::vector<OperationId>& branch : choice.branches) std::erase(branch, operations.front());
        }
    }
    return instance;
}

inline Picks random_picks(const Instance& instance, Random& random) {
    Picks picks;
    for (const Choice& choice : instance.choices)
        picks.push_back(static_cast<int>(random.below(choice.branches.size())));
    return picks;
}

/// Every way to give each part a plan, by trying all picks.
inline std::set<Skipped> all_plans(const Instance& instance) {
    std::set<Skipped> plans{Skipped(instance.operations.size(), false)};
    for (const Choice& choice : instance.choices) {
        std::set<Skipped> narrower;
        for (const Skipped& plan : plans) {
            for (const std::vector<OperationId>& branch : choice.branches) {
                Skipped skipped = plan;
                for (const OperationId id : named_by(choice)) {
                    if (std::ranges::count(branch, id) == 0) skipped[id] = true;
                }
                narrower.insert(skipped);
            }
        }
        plans = narrower;
    }
    return plans;
}

}  // namespace isleplan::test
