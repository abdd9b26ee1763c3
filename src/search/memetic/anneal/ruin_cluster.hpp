#pragma once

#include "search/memetic/anneal/ruin_context.hpp"

namespace isleplan::memetic {

/// Adds up to `draws` operations that are close to those in `ruin`, and shuffles them all.
void add_neighbours_and_shuffle(auto& context, Ruin& ruin, int draws) {
    for (; draws > 0; --draws) {
        const OperationId neighbour = context.any_neighbour(ruin);
        if (neighbour != none && !holds(ruin, neighbour)) ruin.push_back({neighbour});
    }
    context.random.shuffle(ruin);
}

/// Operations that are close to each other on a machine, in a route or in time.
void ruin_cluster(auto& context, Ruin& ruin) {
    constexpr int largest = 6;
    ruin.push_back({context.any_centre()});
    int neighbours = 1;
    while (neighbours + 1 < largest && context.random.chance(context.ruins.growth_rate)) ++neighbours;
    add_neighbours_and_shuffle(context, ruin, neighbours);
    context.may_force_first(ruin);
}

}  // namespace isleplan::memetic
