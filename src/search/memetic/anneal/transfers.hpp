#pragma once

#include <span>
#include <vector>

#include "search/memetic/graph/graph.hpp"

namespace isleplan::memetic {

/// An operation's way from its present machine to another.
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

    /// Catches up with `operation`, if it has changed its machine.
    void follow(const Graph& graph, OperationId operation);

    [[nodiscard]] std::span<const Transfer> from(MachineId machine) const { return from_[machine]; }

private:
    std::vector<std::vector<Transfer>> from_;
    std::vector<MachineId> listed_on_;  ///< By operation.
};

}  // namespace isleplan::memetic
