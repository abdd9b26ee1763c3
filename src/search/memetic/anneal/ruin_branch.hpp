// The graph knows only which operations are done, not which branches were picked. That is enough: a choice of which
// anything is done is in force, and so is one that no other holds.
#pragma once

#include <algorithm>

#include "search/memetic/anneal/ruin_context.hpp"

namespace isleplan::memetic {

bool has_any_done(auto& context, ChoiceId choice) {
    const std::span<const OperationId> named = context.graph.problem().named_by(choice);
    context.effort.spend(steps::branch_operation * std::ssize(named));
    return std::ranges::any_of(named, [&](OperationId operation) { return context.graph.holds(operation); });
}

/// Adds the operations of a random branch to `plan`. An inner choice that is in force stays as it is.
void draw_branch(auto& context, ChoiceId choice, std::vector<OperationId>& plan) {
    const Problem& problem = context.graph.problem();
    const std::vector<Branch>& branches = problem.choices().branches[choice];
    const Branch& branch = branches[context.random.below(branches.size())];
    plan.insert(plan.end(), branch.operations.begin(), branch.operations.end());
    for (const ChoiceId inner : branch.choices) {
        const std::size_t before = plan.size();
        for (const OperationId operation : problem.named_by(inner)) {
            if (context.graph.holds(operation)) plan.push_back(operation);
        }
        if (plan.size() == before) draw_branch(context, inner, plan);
    }
}

/// The operations of a choice's present branch, which leave, and those of another branch, which enter.
void ruin_branch(auto& context, Ruin& ruin) {
    const auto& graph = context.graph;
    const ChoiceTree& tree = graph.problem().choices();
    ChoiceId choice = context.random.one_of(tree.outer_first);
    while (!has_any_done(context, choice) && tree.outer[choice] != none) choice = tree.outer[choice];

    std::vector<OperationId>& plan = context.sequence;
    plan.clear();
    draw_branch(context, choice, plan);
    std::ranges::sort(plan);
    for (const OperationId operation : plan) {
        if (!graph.holds(operation)) ruin.push_back({.operation = operation, .fate = Fate::enters});
    }
    const std::size_t entering = ruin.size();
    for (const OperationId operation : graph.problem().named_by(choice)) {
        if (!graph.holds(operation) || std::ranges::binary_search(plan, operation)) continue;
        ruin.push_back({.operation = operation, .fate = Fate::leaves});
    }
    if (entering == 0 || context.random.below(2) == 0) return;

    // What runs on one of the new branch's machines at about its time may have to make room.
    const OperationId near =
        ruin.size() > entering ? ruin.back().operation : graph.first(in_route, graph.problem().part(plan.front()));
    const Mode mode = context.random.one_of(graph.problem().modes(ruin[context.random.below(entering)].operation));
    const OperationId running = context.running_at(mode.machine, graph.start(near));
    if (running != none && !holds(ruin, running)) ruin.push_back({running});
    context.effort.spend(steps::neighbour_draw);
}

}  // namespace isleplan::memetic
