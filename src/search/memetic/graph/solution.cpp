#include "search/memetic/graph/solution.hpp"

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
    return solution;
}

Individual individual_of(Solution solution, Score score) {
    Individual individual{score, std::vector<Priority>(solution.order.size()), std::move(solution.machine)};
    auto priority = static_cast<Priority>(solution.order.size());
    for (const OperationId operation : solution.order) individual.priority[operation] = --priority;
    return individual;
}

}  // namespace isleplan::memetic
