#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "isleplan/search/island.hpp"
#include "search/ga/batch.hpp"
#include "search/ga/dispatch_tables.hpp"

namespace isleplan::ga {

/// What dispatch remembers of a machine or a part, for each individual of a batch.
template <typename Tick>
struct alignas(64) Progress {
    std::array<Tick, batch_lanes> end;            ///< Of its last operation.
    std::array<std::int32_t, batch_lanes> state;  ///< A machine's state of setup, or a part's origin.
};

/// Gives each operation, in its lane's `order`, to the machine on which it ends earliest, and sets the makespans of
/// `batch`. `scratch` may hold anything.
void dispatch(const DispatchTables<std::int32_t>& tables, std::span<const Row> order,
              std::vector<Progress<std::int32_t>>& scratch, std::span<Individual> batch);
void dispatch(const DispatchTables<std::int64_t>& tables, std::span<const Row> order,
              std::vector<Progress<std::int64_t>>& scratch, std::span<Individual> batch);

}  // namespace isleplan::ga
