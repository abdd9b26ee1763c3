#include "search/memetic/tabu/job_shop/job_shop.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace isleplan::memetic {
namespace {

/// The score of a move adds a head to a tail, and each may come close to the longest path.
constexpr Time longest_path = std::numeric_limits<JobShop::Length>::max() / 3;

/// By operation, its duration with its setup and with the transport that follows it.
std::vector<Time> padded_durations(const Problem& problem, const Solution& solution) {
    const Timing& timing = problem.timing();
    std::vector<Time> padded(problem.operation_count(), 0);
    std::vector<const Mode*> last_on(problem.machine_count(), nullptr);
    std::vector<const Mode*> last_of(problem.part_count(), nullptr);
    for (const OperationId operation : solution.order) {
        const Mode& mode = problem.mode(operation, solution.machine[operation]);
        padded[operation] = mode.duration + timing.setup(std::exchange(last_on[mode.machine], &mode), mode);
        if (const Mode* before = std::exchange(last_of[problem.part(operation)], &mode)) {
            padded[before->operation] += std::max<Time>(timing.arrival(before, mode).never_dry - before->duration, 0);
        }
    }
    return padded;
}

/// When the last part is released, or the last machine becomes available.
Time latest_start_up(const Problem& problem) {
    Time latest = std::ranges::max(problem.instance().parts, {}, &Part::release).release;
    for (MachineId machine = 0; machine < problem.machine_count(); ++machine) {
        latest = std::max(latest, problem.timing().free(nullptr, machine));
    }
    return latest;
}

}  // namespace

int JobShop::step_count() const {
    int count = 0;
    for (const Route& route : routes) count += static_cast<int>(route.steps.size());
    return count;
}

JobShop job_shop_of(const Problem& problem, const Solution& solution, const Deliveries& deliveries) {
    const std::vector<Time> padded = padded_durations(problem, solution);
    const Time longest = latest_start_up(problem) + std::reduce(padded.begin(), padded.end()) +
                         (deliveries.empty() ? 0 : std::ranges::max(deliveries));
    JobShop shop{
        std::vector<JobShop::Route>(problem.part_count()), {}, problem.operation_count(), 1 + longest / longest_path};
    const auto length = [&](Time time) { return static_cast<JobShop::Length>((time + shop.unit / 2) / shop.unit); };
    for (PartId id = 0; id < problem.part_count(); ++id) {
        const Part& part = problem.instance().parts[id];
        shop.routes[id].ends = {length(part.release), length(deliveries.empty() ? 0 : deliveries[id])};
        shop.routes[id].steps.reserve(part.operation_count);
    }
    for (const OperationId operation : solution.order) {
        shop.routes[problem.part(operation)].steps.push_back(
            {operation, solution.machine[operation], length(padded[operation])});
    }
    for (MachineId machine = 0; machine < problem.machine_count(); ++machine) {
        shop.machines.push_back({.release = length(problem.timing().free(nullptr, machine))});
    }
    return shop;
}

}  // namespace isleplan::memetic
