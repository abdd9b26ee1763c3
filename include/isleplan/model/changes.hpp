#pragma once

#include <string>
#include <vector>

#include "isleplan/model/instance.hpp"

namespace isleplan {

/// An operation that a foreman would find elsewhere than in the old plan.
struct MovedOperation {
    enum class Kind {
        machine,  ///< It goes to another machine.
        worker,   ///< It keeps its machine, and goes to another worker.
        order,    ///< It keeps both, and overtakes an operation that was ahead of it with either.
        dropped,  ///< Its part takes another branch.
    };

    OperationId operation = none;
    Kind kind = Kind::machine;
    OperationId overtakes = none;  ///< One that it overtakes, if that is its kind.
    std::string old_machine{};     ///< These two may be gone from the instance.
    std::string old_worker{};
    Decimal old_start{};
};

/// A part that is finished at another time than in the old plan.
struct ShiftedOrder {
    enum class Kind {
        late,  ///< It was in time, and now misses its due date.
        later,
        earlier,
    };

    PartId part = none;
    Kind kind = Kind::later;
    Decimal old_finish{};
    Decimal finish{};
};

/// How a schedule differs from the old plan that its run started from.
struct PlanChanges {
    std::vector<MovedOperation> operations{};  ///< Each is one change. They are sorted by their new starts.
    std::vector<ShiftedOrder> orders{};
    std::vector<OperationId> new_operations{};  ///< Those that are done, and were not in the old plan.
};

}  // namespace isleplan
