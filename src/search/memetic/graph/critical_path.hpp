#pragma once

#include <vector>

#include "model/random.hpp"
#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

struct PathStep {
    OperationId operation = none;
    Axis onward = on_machine;  ///< The line along which the path leaves it.
};

/// Fills `path` with one of the longest paths, chosen at random, from its start to its end. While an
/// operation misses its fixed start, the path leads to that one.
void trace_critical_path(const Graph& graph, Random& random, std::vector<PathStep>& path);

/// The same for the paths that decide when `last` starts.
void trace_path_to(const Graph& graph, OperationId last, Random& random, std::vector<PathStep>& path);

}  // namespace isleplan::memetic
