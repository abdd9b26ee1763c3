#include "search/memetic/breeding.hpp"

#include <algorithm>
#include <utility>

namespace isleplan::memetic {
namespace {

/// In a crossover, on average.
constexpr int changes_of_parent = 10;

/// A random order that respects the precedences, in which the parts advance at much the same pace.
std::vector<OperationId> random_order(const Instance& instance, Random& random) {
    std::vector<std::vector<OperationId>> successors(instance.operations.size());
    std::vector<std::size_t> waiting_for(instance.operations.size());
    std::vector<std::vector<OperationId>> ready(instance.parts.size());
    for (OperationId operation = 0; operation < instance.operation_count(); ++operation) {
        const Operation& source = instance.operations[operation];
        for (const OperationId before : source.after) successors[before].push_back(operation);
        waiting_for[operation] = source.after.size();
        if (source.after.empty()) ready[source.part].push_back(operation);
    }
    std::vector<std::pair<std::int64_t, PartId>> turns;
    constexpr std::int64_t whole = 1 << 30;
    for (PartId part = 0; part < instance.part_count(); ++part) {
        const int count = instance.parts[part].operation_count;
        for (int turn = 0; turn < count; ++turn) turns.emplace_back((turn * whole + random.below(whole)) / count, part);
    }
    std::ranges::sort(turns);

    std::vector<OperationId> order;
    for (const auto& [moment, part] : turns) {
        std::vector<OperationId>& choices = ready[part];
        std::swap(choices[random.below(choices.size())], choices.back());
        order.push_back(choices.back());
        choices.pop_back();
        for (const OperationId later : successors[order.back()]) {
            if (--waiting_for[later] == 0) choices.push_back(later);
        }
    }
    return order;
}

}  // namespace

Plan random_plan(const Shop& shop, Random& random) {
    Plan plan{random_order(shop.instance(), random), std::vector<MachineId>(shop.operation_count())};
    std::vector<Time> load(shop.machine_count());
    for (MachineId machine = 0; machine < shop.machine_count(); ++machine) load[machine] = shop.available_from(machine);
    for (const OperationId operation : plan.order) {
        const Option chosen = std::ranges::min(shop.options(operation), {}, [&](const Option& option) {
            return load[option.machine] + 8 * option.duration;
        });
        plan.machine[operation] = chosen.machine;
        load[chosen.machine] += chosen.duration;
    }
    return plan;
}

Plan crossover(const Plan& mother, const Plan& father, Random& random) {
    struct Giver {
        const Plan* plan;
        std::size_t place = 0;
    };
    Giver giver{&mother};
    Giver other{&father};
    if (random.chance(0.5)) std::swap(giver, other);
    const std::size_t count = mother.order.size();
    Plan child{{}, std::vector<MachineId>(count, none)};
    while (child.order.size() < count) {
        if (random.below<std::int64_t>(count) < changes_of_parent) std::swap(giver, other);
        while (child.machine[giver.plan->order[giver.place]] != none) ++giver.place;
        const OperationId operation = giver.plan->order[giver.place];
        child.order.push_back(operation);
        child.machine[operation] = giver.plan->machine[operation];
    }
    return child;
}

void mutate(const Shop& shop, Plan& plan, Random& random) {
    const PartId part = random.below(shop.instance().part_count());
    const auto stays = [&](OperationId operation) { return shop.part(operation) != part; };
    const auto moved = std::stable_partition(plan.order.begin(), plan.order.end(), stays);
    std::vector<std::ptrdiff_t> places(plan.order.end() - moved);
    for (std::ptrdiff_t& place : places) place = random.between<std::ptrdiff_t>(0, moved - plan.order.begin());
    std::ranges::sort(places);
    for (std::ptrdiff_t done = 0; done < std::ssize(places); ++done) {
        const std::span<const Option> options = shop.options(moved[done]);
        plan.machine[moved[done]] = options[random.below(options.size())].machine;
        std::rotate(plan.order.begin() + places[done] + done, moved + done, moved + done + 1);
    }
}

}  // namespace isleplan::memetic
