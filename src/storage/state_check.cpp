#include "storage/state_check.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "islands/migration/open_edges.hpp"
#include "model/limits.hpp"
#include "model/plans/plans.hpp"
#include "model/staffing.hpp"

namespace isleplan {
namespace {

using std::ranges::all_of;

/// No run counts this far, and sums of a few such counts do not overflow.
constexpr std::int64_t largest_count = std::int64_t{1} << 60;
/// Memory is set aside for each generation of a control round.
constexpr std::int64_t longest_round = 1 << 20;

bool within(std::int64_t value, std::int64_t least, std::int64_t most) { return value >= least && value <= most; }
bool is_count(std::int64_t value) { return within(value, 0, largest_count); }

bool is_permutation(const std::vector<Priority>& priority, int operations) {
    std::vector<char> seen(operations);
    const auto is_new = [&](Priority value) { return within(value, 0, operations - 1) && seen[value]++ == 0; };
    return std::ssize(priority) == operations && all_of(priority, is_new);
}

bool has_staffings(const Individual& individual, const Instance& instance) {
    const std::vector<MachineId>& machine = individual.machine;
    const std::vector<WorkerId>& worker = individual.worker;
    if (machine.size() != instance.operations.size() || (!worker.empty() && worker.size() != machine.size()))
        return false;
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        if (machine[id] != none && !find_staffing(instance, id, machine[id], worker.empty() ? none : worker[id]))
            return false;
    }
    return true;
}

bool are_branches(const std::vector<int>& branch, const Instance& instance) {
    return std::ranges::equal(branch, instance.choices, [](int picked, const Choice& choice) {
        return within(picked, 0, std::ssize(choice.branches) - 1);
    });
}

Skipped without_machine(const Individual& individual) {
    Skipped skipped;
    for (const MachineId machine : individual.machine) skipped.push_back(machine == none);
    return skipped;
}

/// Whether the operations that have a machine give each part a plan.
bool has_plans(const Individual& individual, const ChoiceTree& tree) {
    const Skipped skipped = without_machine(individual);
    for (OperationId id = 0; id < std::ssize(skipped); ++id) {
        if (skipped[id] && tree.is_certain(id)) return false;
    }
    return tree.branches.empty() || match_plans(tree, skipped).broken.empty();
}

bool fits(const Individual& individual, const Instance& instance, const ChoiceTree& tree) {
    const auto& [score, priority, machine, sender, branch, worker] = individual;
    return within(score.makespan, 0, limits::horizon) &&
           within(score.value, 0, limits::objective_value + limits::change_costs) &&
           is_permutation(priority, instance.operation_count()) &&
           (machine.empty() ? worker.empty() : has_staffings(individual, instance) && has_plans(individual, tree)) &&
           (branch.empty() || are_branches(branch, instance));
}

/// The memetic search takes priorities as the order itself, with no decoder to repair it. Skipped operations come last.
bool is_whole_solution(const Individual& individual, const Instance& instance) {
    if (individual.machine.empty()) return false;
    const Skipped skipped = without_machine(individual);
    const auto skipped_count = std::count(skipped.begin(), skipped.end(), true);
    std::vector<std::vector<OperationId>> through_skipped;
    if (skipped_count > 0) through_skipped = plan_predecessors(instance, skipped);
    std::vector<Priority> lowest(instance.parts.size(), instance.operation_count());
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        Priority& of_part = lowest[instance.operations[id].part];
        if (!skipped[id]) of_part = std::min(of_part, individual.priority[id]);
    }
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        const Priority own = individual.priority[id];
        const auto comes_earlier = [&](OperationId other) { return individual.priority[other] > own; };
        if (skipped[id] != (own < skipped_count)) return false;
        const Fixed* fixed = instance.fixed_of(id);
        if (fixed != nullptr && instance.is_fact(*fixed)) continue;
        if (!skipped[id] && !all_of(instance.operations[id].needs, [&](PartId part) { return lowest[part] > own; }))
            return false;
        if (!all_of(skipped_count > 0 ? through_skipped[id] : instance.operations[id].after, comes_earlier))
            return false;
    }
    return true;
}

bool holds_for_everyone(const RunState& state, const std::function<bool(const Individual&)>& test) {
    const auto on_island = [&](const Island& island) {
        return island.generation < 0 || (test(island.best) && all_of(island.population, test));
    };
    const auto in_batch = [&](const MigrantBatch& batch) { return all_of(batch.migrants, test); };
    return test(state.best) && all_of(state.islands, on_island) && all_of(state.in_flight, in_batch);
}

bool islands_are_sound(const RunState& state) {
    int index = 0;
    const auto is_sound = [&](const Island& island) {
        return island.index == index++ && within(island.generation, -1, largest_count) &&
               is_count(island.evaluations) && island.population.empty() == (island.generation < 0);
    };
    return !state.islands.empty() && all_of(state.islands, is_sound) &&
           state.epochs_received.size() == state.islands.size() && all_of(state.epochs_received, is_count);
}

bool records_are_sound(const RunState& state) {
    const auto is_island = [&](std::int64_t index) { return within(index, 0, std::ssize(state.islands) - 1); };
    const auto is_sound = [&](const auto& record) {
        return is_island(record.island) && is_count(record.generation) && is_count(record.evaluations);
    };
    const auto has_happened = [&](const auto& record) {
        return is_sound(record) && record.generation <= state.islands[record.island].generation;
    };
    const auto has_a_source = [&](const MigrantBatch& batch) {
        return is_island(batch.source) && is_count(batch.epoch);
    };
    const auto joins = [&](const Link& link) { return is_island(link.edge.from) && is_island(link.edge.to); };
    return all_of(state.trace, has_happened) && all_of(state.samples_ahead, has_happened) &&
           all_of(state.improvements, has_happened) && all_of(state.round_totals, is_sound) &&
           all_of(state.in_flight, has_a_source) && all_of(state.links, joins);
}

bool totals_are_sound(const RunState& state) {
    return is_count(state.generations) && is_count(state.evaluations) && std::isfinite(state.seconds) &&
           state.seconds >= 0 && within(state.round_generations, 1, longest_round);
}

/// Whether every batch that has left along this edge is either taken in or in flight.
bool accounted_for(const RunState& state, const Edge& edge, int interval, OpenEdges& open_edges) {
    const std::int64_t sent = std::max<std::int64_t>(state.islands[edge.from].generation, 0) / interval;
    const std::int64_t received = state.epochs_received[edge.to];
    for (std::int64_t epoch = received + 1; epoch <= sent; ++epoch) {
        if (!open_edges.carries(edge, epoch)) continue;
        const auto key = [](const MigrantBatch& batch) { return std::pair(batch.epoch, batch.source); };
        if (!std::ranges::binary_search(state.in_flight, std::pair(epoch, edge.from), {}, key)) return false;
    }
    return received <= sent || !open_edges.carries(edge, received);
}

bool has_its_improvements(const RunState& state) {
    const bool founded = all_of(state.islands, [](const Island& island) { return island.generation >= 0; });
    return !founded || (!state.improvements.empty() && state.improvements.front().generation == 0);
}

}  // namespace

std::string fault_in_state(const RunState& state, const Instance& instance) {
    if (!totals_are_sound(state)) return "its totals are out of range";
    if (!islands_are_sound(state)) return "its islands are out of order or out of range";
    if (!records_are_sound(state)) return "it names an island or a generation that does not exist";
    const auto sender_exists = [&](const Individual& one) {
        return within(one.sender, none, std::ssize(state.islands) - 1);
    };
    if (!holds_for_everyone(state, sender_exists)) return "a migrant is from an island that does not exist";
    const ChoiceTree tree = choice_tree(instance);
    if (!holds_for_everyone(state, [&](const Individual& one) { return fits(one, instance, tree); })) {
        return "an individual does not fit the instance";
    }
    return {};
}

std::string fault_in_state(const RunState& state, const Instance& instance, const SearchSettings& search,
                           const EvolutionSettings& evolution) {
    if (std::ssize(state.islands) != evolution.islands) return "it has another number of islands than its options";
    if (!std::ranges::equal(state.links, evolution.edges, {}, &Link::edge)) return "its edges are not its topology's";
    if (!has_its_improvements(state)) return "it has lost its improvements";
    OpenEdges open_edges(evolution);
    const auto is_served = [&](const Edge& edge) {
        return accounted_for(state, edge, evolution.migration.interval, open_edges);
    };
    if (!all_of(evolution.edges, is_served)) return "its migrants do not fit its migration interval";
    const auto is_full = [&](const Island& island) {
        return island.generation < 0 || std::ssize(island.population) == search.population;
    };
    if (!all_of(state.islands, is_full)) return "a population has another size than its options";
    const auto is_solution = [&](const Individual& individual) { return is_whole_solution(individual, instance); };
    if (search.algorithm == Algorithm::memetic && !holds_for_everyone(state, is_solution)) {
        return "an individual has no machines, or breaks a precedence";
    }
    const auto has_branches = [&](const Individual& one) { return one.branch.size() == instance.choices.size(); };
    if (search.algorithm == Algorithm::ga && !holds_for_everyone(state, has_branches)) {
        return "an individual lacks its branches";
    }
    return {};
}

}  // namespace isleplan
