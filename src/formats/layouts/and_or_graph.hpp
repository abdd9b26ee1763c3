#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "isleplan/model/builder.hpp"
#include "model/text/faults.hpp"

namespace isleplan::layouts {

/// A node of the graph in which the literature on process planning draws its jobs.
struct AndOrNode {
    bool is_start = false;
    ByMachine<Time> times;                ///< A node without any is no operation, but passes precedence on.
    std::vector<int> next;                ///< Each of these follows.
    std::vector<std::vector<int>> forks;  ///< Exactly one node of each fork follows.
};

/// A part for each start node, with a choice for each fork. Throws unless every node belongs to one job, and the
/// branches of a fork are entered only through it.
[[nodiscard]] std::vector<PartSpec> parts_of_graph(std::vector<AndOrNode> nodes, Faults& faults);

}  // namespace isleplan::layouts
