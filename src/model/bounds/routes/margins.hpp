#pragma once

#include <vector>

#include "model/bounds/routes/route_graph.hpp"

namespace isleplan::bounds {

/// The least time before and after each mode, in any schedule that has it.
struct Margins {
    std::vector<Time> head;    ///< By mode, the moment of its beginning.
    std::vector<Time> tail;    ///< By mode, from its end to the makespan.
    std::vector<Time> finish;  ///< By part.
};

/// From each operation's least times alone.
[[nodiscard]] Margins plain_margins(const Relaxation& shop);

/// Those that the routes add to, with their machines, transport and components.
[[nodiscard]] Margins route_margins(const Relaxation& shop, const RouteGraph& graph);

}  // namespace isleplan::bounds
