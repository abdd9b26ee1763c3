#include "search/memetic/graph/critical_path.hpp"

#include <algorithm>
#include <bit>

namespace isleplan::memetic {

void trace_critical_path(const Graph& graph, Random& random, std::vector<PathStep>& path) {
    OperationId latest = graph.any_that_misses_its_start();
    if (latest != none) return trace_path_to(graph, latest, random, path);
    int ties = 0;
    graph.for_each_exit([&](OperationId last, Time length) {
        if (last != none && length == graph.makespan() && random.below(++ties) == 0) latest = last;
    });
    trace_path_to(graph, latest, random, path);
}

void trace_path_to(const Graph& graph, OperationId last, Random& random, std::vector<PathStep>& path) {
    PathStep step{last};
    path.clear();
    for (std::uint64_t coins = random.next(); step.operation != none; coins = std::rotr(coins, 1)) {
        path.push_back(step);
        if (graph.timing().has_fixed_start(step.operation) && graph.keeps_fixed_starts()) break;
        const Time lead = graph.head_via(in_route, step.operation) - graph.head_via(on_machine, step.operation);
        step.onward = lead + static_cast<Time>(coins & 1U) > 0 ? in_route : on_machine;
        step.operation = graph.previous(step.onward, step.operation);
    }
    std::ranges::reverse(path);
}

}  // namespace isleplan::memetic
