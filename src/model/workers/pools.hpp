#pragma once

#include <span>
#include <vector>

#include "model/calendars/hours.hpp"

namespace isleplan {

/// Workers who are alike form a pool: they have the same machines, times and hours, so any can stand in for another.
/// One who has a fixed start ahead is alone in a pool.
class Pools {
public:
    Pools(const Instance& instance, const MachineHours& hours);

    /// The pool of `worker` in rising order. That of `none` holds only `none`.
    [[nodiscard]] std::span<const WorkerId> of(WorkerId worker) const { return members_[numbers_[worker + 1]]; }
    /// Whether `worker` is the first of a pool, and so stands for it.
    [[nodiscard]] bool leads(WorkerId worker) const { return of(worker).front() == worker; }

private:
    std::vector<int> numbers_{0};
    std::vector<std::vector<WorkerId>> members_{{none}};
};

}  // namespace isleplan
