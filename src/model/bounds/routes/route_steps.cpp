#include "model/bounds/routes/route_steps.hpp"

#include <algorithm>
#include <map>

#include "model/routes.hpp"

namespace isleplan::bounds {
namespace {

/// Operations of one part, with a bit for each.
using OperationSet = std::uint64_t;
constexpr int most_operations = 64;
constexpr std::size_t most_plans = 256;

OperationSet only(const Part& part, OperationId operation) {
    return OperationSet{1} << (operation - part.first_operation);
}

/// Each plan joined with each way. It is empty if either is, or if there would be too many.
std::vector<OperationSet> combined(const std::vector<OperationSet>& plans, const std::vector<OperationSet>& ways) {
    std::vector<OperationSet> joined;
    if (plans.size() * ways.size() > most_plans) return joined;
    for (const OperationSet plan : plans) {
        for (const OperationSet way : ways) joined.push_back(plan | way);
    }
    return joined;
}

/// It is empty if there are too many.
std::vector<OperationSet> ways_through(const ChoiceTree& tree, const Part& part, ChoiceId choice) {
    std::vector<OperationSet> ways;
    for (const Branch& branch : tree.branches[choice]) {
        std::vector<OperationSet> own{0};
        for (const OperationId operation : branch.operations) own.front() |= only(part, operation);
        for (const ChoiceId inner : branch.choices) {
            if (!own.empty()) own = combined(own, ways_through(tree, part, inner));
        }
        if (own.empty() || ways.size() + own.size() > most_plans) return {};
        ways.insert(ways.end(), own.begin(), own.end());
    }
    return ways;
}

/// It is empty if there are too many.
std::vector<OperationSet> plans_of(const Relaxation& shop, PartId id) {
    const Part& part = shop.instance.parts[id];
    std::vector<OperationSet> plans{0};
    for (OperationId operation = part.first_operation; operation < part.end_operation(); ++operation)
        plans.front() |= shop.tree.is_certain(operation) ? only(part, operation) : 0;
    for (const Choice& own : shop.instance.choices_of(id)) {
        const auto choice = static_cast<ChoiceId>(&own - shop.instance.choices.data());
        if (shop.tree.outer[choice] == none && !plans.empty())
            plans = combined(plans, ways_through(shop.tree, part, choice));
    }
    return plans;
}

/// For each operation of the part, all that precede it.
std::vector<OperationSet> ancestors_in(const Instance& instance, const Part& part) {
    std::vector<OperationSet> ancestors(part.operation_count, 0);
    for (const OperationId operation : any_route(instance, part)) {
        for (const OperationId before : instance.operations[operation].after)
            ancestors[operation - part.first_operation] |=
                ancestors[before - part.first_operation] | only(part, before);
    }
    return ancestors;
}

/// The operations that can follow `done` in some plan.
OperationSet next_after(OperationSet done, std::span<const OperationSet> plans,
                        std::span<const OperationSet> ancestors) {
    OperationSet passed = 0;
    for (std::size_t at = 0; at < ancestors.size(); ++at) passed |= (done >> at & 1U) != 0 ? ancestors[at] : 0;
    OperationSet next = 0;
    for (const OperationSet plan : plans) {
        const OperationSet left = plan & ~done;
        if ((done & ~plan) != 0 || (left & passed) != 0) continue;
        for (std::size_t at = 0; at < ancestors.size(); ++at)
            next |= (ancestors[at] & left) == 0 ? left & OperationSet{1} << at : 0;
    }
    return next;
}

}  // namespace

std::vector<RouteStep> route_steps(const Relaxation& shop, PartId part, std::int64_t most_pairs) {
    const Part& own = shop.instance.parts[part];
    if (own.operation_count > std::min<std::int64_t>(most_operations, most_pairs)) return {};
    const std::vector<OperationSet> plans = plans_of(shop, part);
    const std::vector<OperationSet> ancestors = ancestors_in(shop.instance, own);
    std::vector<RouteStep> steps;
    // A set sorts behind its subsets, so the loop meets every set that it adds.
    std::map<OperationSet, std::vector<int>> ending_in{{0, {}}};
    for (const auto& [done, last_steps] : ending_in) {
        const bool is_plan = std::ranges::find(plans, done) != plans.end();
        std::int64_t last_modes = done == 0 ? 1 : 0;
        for (const int step : last_steps) {
            steps[step].may_be_last = is_plan;
            last_modes += shop.modes.count(steps[step].operation);
        }
        const OperationSet next = next_after(done, plans, ancestors);
        for (OperationId operation = own.first_operation; operation < own.end_operation(); ++operation) {
            if ((next & only(own, operation)) == 0) continue;
            most_pairs -= last_modes * shop.modes.count(operation);
            if (most_pairs < 0) return {};
            ending_in[done | only(own, operation)].push_back(static_cast<int>(steps.size()));
            steps.push_back({operation, last_steps});
        }
    }
    return steps;
}

}  // namespace isleplan::bounds
