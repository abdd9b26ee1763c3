#include "search/memetic/network/share_out.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

namespace isleplan::memetic::network {

/// Operations take their workers in the order in which they need them, so one is always free. Whoever did the previous
/// operation on the machine or in the route is the first choice, since that ties the operation to nothing new.
Solution shared_out(const Network& network, Random& random) {
    const Rules& rules = network.rules();
    Solution solution = network.solution();
    std::vector<std::tuple<Time, Time, int>> needs;
    for (int at = 0; const OperationId operation : solution.order) {
        const Times& times = network.times(operation);
        needs.emplace_back(rules.begin(network.mode(operation), times.start, network.setup(operation)),
                           times.worker_leaves, at++);
    }
    std::ranges::sort(needs);
    std::vector<Time> free(network.problem().instance().workers.size());
    for (WorkerId worker = 0; Time & own : free) own = rules.available(worker++);
    for (const auto& [from, until, at] : needs) {
        const OperationId operation = solution.order[at];
        const std::span<const WorkerId> pool = rules.pool(network.worker(operation));
        if (pool.size() == 1) continue;
        const auto can_take_it = [&, begin = from](WorkerId worker) {
            return rules.pool(worker).data() == pool.data() && free[worker] <= begin;
        };
        WorkerId& chosen = solution.worker[operation];
        for (int count = 0; const WorkerId worker : pool) {
            if (can_take_it(worker) && random.below(++count) == 0) chosen = worker;
        }
        for (const Axis axis : {in_route, on_machine}) {
            const OperationId before = network.previous(axis, operation);
            if (before != none && can_take_it(solution.worker[before])) chosen = solution.worker[before];
        }
        free[chosen] = until;
    }
    return solution;
}

}  // namespace isleplan::memetic::network
