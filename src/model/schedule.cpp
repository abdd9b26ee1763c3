#include "isleplan/model/schedule.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace isleplan {

Time Schedule::makespan() const {
    Time last = 0;
    for (const Booking& booking : bookings) last = std::max(last, booking.finish());
    return last;
}

std::vector<OperationId> Schedule::by_start() const {
    std::vector<OperationId> operations(bookings.size());
    std::iota(operations.begin(), operations.end(), 0);
    std::erase_if(operations, [&](OperationId operation) { return bookings[operation].is_skipped(); });
    std::ranges::sort(operations, {}, [&](OperationId operation) {
        return std::tuple(bookings[operation].start, bookings[operation].order, operation);
    });
    return operations;
}

int plant_moves(const Instance& instance, const Schedule& schedule) {
    std::vector<PlantId> present(instance.parts.size(), none);
    int moves = 0;
    for (const OperationId operation : schedule.by_start()) {
        const PlantId plant = instance.machines[schedule.bookings[operation].machine].plant;
        const PlantId left = std::exchange(present[instance.operations[operation].part], plant);
        if (left != none && left != plant) ++moves;
        for (const PartId component : instance.operations[operation].needs) {
            if (present[component] != none && present[component] != plant) ++moves;
        }
    }
    return moves;
}

}  // namespace isleplan
