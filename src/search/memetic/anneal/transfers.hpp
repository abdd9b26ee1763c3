#pragma once

#include <span>
#include <vector>

#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

/// A possible move of an operation from its present machine to another.
struct Transfer {
    const Mode* to = nullptr;
    MachineId target = none;
    Time leaving = 0;   ///< The duration on the present machine.
    Time arriving = 0;  ///< The duration on `target`.

    [[nodiscard]] Time added_work() const { return arriving - leaving; }
};

/// The transfers that lead away from each machine, by rising added work.
class Transfers {
public:
    explicit Transfers(const Graph& graph);

    /// Updates the lists if `operation` has changed its machine, or has joined or left its part's plan.
    void follow(const Graph& graph, OperationId operation);

    [[nodiscard]] std::span<const Transfer> from(MachineId machine) const { return from_[machine]; }

private:
    std::vector<std::vector<Transfer>> from_;
    std::vector<MachineId> listed_on_;  ///< For each operation, the machine whose list holds its transfers.
};

}  // namespace isleplan::memetic
