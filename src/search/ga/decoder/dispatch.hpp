#pragma once

#include <span>

#include "search/ga/decoder/batch.hpp"
#include "search/ga/decoder/dispatch_tables.hpp"
#include "search/island.hpp"

namespace isleplan::ga {

/// Gives each operation, in its lane's `order`, to the machine on which it ends earliest, and sets the scores of
/// `batch`. `costs` is by part, and empty for the makespan.
void dispatch(const AnyDispatchTables& tables, std::span<const PartCost> costs, std::span<const Row> order,
              std::span<Individual> batch);

}  // namespace isleplan::ga
