#include "search/memetic/problem/solution.hpp"

#include <utility>

#include "model/assemblies/components.hpp"
#include "search/memetic/problem/frontier.hpp"

namespace isleplan::memetic {
namespace {

MachineId machine_left(const Problem& problem, OperationId operation, MachineId in_instance) {
    if (in_instance == none) return none;
    const std::span<const Mode> modes = problem.modes(operation);
    const auto same = std::ranges::find(modes, in_instance,
                                        [&](const Mode& mode) { return problem.reduction().machines[mode.machine]; });
    return (same != modes.end() ? same : std::ranges::min_element(modes, {}, &Mode::duration))->machine;
}

}  // namespace

std::vector<OperationId> order_of(const Individual& individual) {
    const auto count = static_cast<int>(individual.priority.size());
    std::vector<OperationId> order(count);
    for (OperationId operation = 0; operation < count; ++operation) {
        order[count - 1 - individual.priority[operation]] = operation;
    }
    std::erase_if(order, [&](OperationId operation) { return individual.machine[operation] == none; });
    return order;
}

Solution solution_of(const Problem& problem, const Schedule& schedule) {
    Solution solution{schedule.by_start(), {}};
    for (OperationId operation = 0; operation < problem.operation_count(); ++operation) {
        solution.machine.push_back(machine_left(problem, operation, schedule.bookings[operation].machine));
        if (problem.has(Feature::workers)) solution.worker.push_back(schedule.bookings[operation].worker);
    }
    return solution;
}

Solution solution_of(const Problem& problem, const Individual& individual) {
    Solution solution{order_of(individual), individual.machine};
    if (problem.has(Feature::workers)) solution.worker = individual.worker;
    for (OperationId operation = 0; MachineId & machine : solution.machine) {
        machine = machine_left(problem, operation++, machine);
    }
    return solution;
}

Individual individual_of(const Problem& problem, ScoredSolution scored) {
    Priority priority = problem.operation_count();
    Individual individual{scored.score, std::vector<Priority>(priority), std::move(scored.solution.machine)};
    individual.worker = std::move(scored.solution.worker);
    for (const OperationId operation : scored.solution.order) individual.priority[operation] = --priority;
    for (OperationId operation = 0; operation < problem.operation_count(); ++operation) {
        MachineId& machine = individual.machine[operation];
        if (machine == none) {
            individual.priority[operation] = --priority;
        } else {
            machine = problem.reduction().machines[machine];
        }
    }
    return individual;
}

int plant_moves(const Problem& problem, const Solution& solution) {
    std::vector<PlantId> present(problem.part_count(), none);
    int moves = 0;
    for (const OperationId operation : solution.order) {
        const PlantId plant = problem.timing().plant(solution.machine[operation]);
        const PlantId left = std::exchange(present[problem.part(operation)], plant);
        if (left != none && left != plant) ++moves;
        for (const PartId component : problem.instance().operations[operation].needs)
            moves += present[component] != plant ? 1 : 0;
    }
    return moves;
}

ScoredSolution scored(const Problem& problem, Solution solution) {
    if (problem.needs_network()) {
        solution.order = with_components_first(problem.instance(), std::move(solution.order));
    } else {
        Frontier frontier(problem);
        for (const OperationId operation : solution.order)
            frontier.append(problem.mode(operation, solution.machine[operation]));
        if (frontier.keeps_fixed_starts()) return {std::move(solution), frontier.score()};
    }
    const Remainder& remainder = *problem.remainder();
    const std::vector<MachineId> machines = individual_of(problem, {solution}).machine;
    const Schedule schedule = remainder.source_schedule(solution.order, machines, solution.worker);
    solution.order = remainder.order_in(schedule);
    return {std::move(solution), remainder.score_of(schedule)};
}

}  // namespace isleplan::memetic
