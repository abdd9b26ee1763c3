#include "search/memetic/problem/solution.hpp"

#include <utility>

namespace isleplan::memetic {

Solution solution_of(const Schedule& schedule) {
    Solution solution{schedule.by_start(), {}};
    for (const Booking& booking : schedule.bookings) solution.machine.push_back(booking.machine);
    return solution;
}

Solution solution_of(const Individual& individual) {
    const auto count = static_cast<int>(individual.priority.size());
    Solution solution{std::vector<OperationId>(count), individual.machine};
    for (OperationId operation = 0; operation < count; ++operation) {
        solution.order[count - 1 - individual.priority[operation]] = operation;
    }
    std::erase_if(solution.order, [&](OperationId operation) { return solution.machine[operation] == none; });
    return solution;
}

Individual individual_of(Solution solution, Score score) {
    const auto count = static_cast<int>(solution.machine.size());
    Individual individual{score, std::vector<Priority>(count), std::move(solution.machine)};
    Priority priority = count;
    for (const OperationId operation : solution.order) individual.priority[operation] = --priority;
    for (OperationId operation = 0; priority > 0; ++operation) {
        if (individual.machine[operation] == none) individual.priority[operation] = --priority;
    }
    return individual;
}

}  // namespace isleplan::memetic
