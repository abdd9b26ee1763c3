#pragma once

#include <cstdint>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "model/routes.hpp"

namespace isleplan::ga {

/// The precedence graphs, sorted into the three kinds of part whose routes are found in different ways.
struct Precedences {
    /// The operations of a small part are numbered in this many bits, so a set of them fits one lane.
    static constexpr int small_part_bits = 5;

    /// The operations [first, first + count) of one part.
    struct Range {
        OperationId first = 0;
        int count = 0;
    };

    explicit Precedences(const Instance& instance);

    std::vector<Range> chains;       ///< Parts that have only one route.
    std::vector<Range> small_parts;  ///< Sorted by size, which makes the loops over them predictable.
    std::vector<Range> large_parts;

    // These are indexed by operation.
    std::vector<OperationId> chain_route;  ///< For a chain, this is the operation at each place of the route.
    std::vector<std::uint32_t> needs;      ///< For a small part, the bits of an operation and its predecessors.
    SuccessorLists successors;
    std::vector<int> predecessor_count;  ///< Only large parts use this.
};

}  // namespace isleplan::ga
