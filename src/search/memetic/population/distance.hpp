#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/island.hpp"

namespace isleplan::memetic {

/// How the distance between two individuals is measured.
enum class Metric {
    /// The number of operations that differ in their machine or in whom they follow there. Setups depend on just that.
    neighbours,
    /// The places by which the operations differ on their machines, summed. It is for job shops, where a part that runs
    /// much earlier matters more than many swaps of neighbours.
    places,
};

/// An individual's machine sequences, in the form that a metric compares.
class Sequences {
public:
    Sequences(const Individual& individual, Metric metric, int machine_count);

    /// Both must have the same metric.
    [[nodiscard]] std::int64_t distance_to(const Sequences& other) const;

private:
    Metric metric_;
    /// By operation: its place on its machine, or else whom it follows there.
    std::vector<std::int32_t> position_;
    std::vector<MachineId> machine_;
};

/// The mean distance by neighbours from the best of `population` to the others, as a share of all operations.
[[nodiscard]] double diversity(std::span<const Individual> population, int machine_count);

}  // namespace isleplan::memetic
