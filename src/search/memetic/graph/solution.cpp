#include "search/memetic/graph/solution.hpp"

#include <utility>

namespace isleplan::memetic {

Plan plan_of(const Schedule& schedule) {
    Plan plan{schedule.by_start(), {}};
    for (const Booking& booking : schedule.bookings) plan.machine.push_back(booking.machine);
    return plan;
}

Plan plan_of(const Individual& individual) {
    const auto count = static_cast<int>(individual.priority.size());
    Plan plan{std::vector<OperationId>(count), individual.machine};
    for (OperationId operation = 0; operation < count; ++operation) {
        plan.order[count - 1 - individual.priority[operation]] = operation;
    }
    return plan;
}

Individual individual_of(Plan plan, Time makespan) {
    Individual individual{makespan, std::vector<Priority>(plan.order.size()), std::move(plan.machine)};
    auto priority = static_cast<Priority>(plan.order.size());
    for (const OperationId operation : plan.order) individual.priority[operation] = --priority;
    return individual;
}

}  // namespace isleplan::memetic
