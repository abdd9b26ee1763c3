#pragma once

#include <deque>
#include <span>
#include <vector>

#include "model/calendars/hours.hpp"

namespace isleplan::bounds {

/// A machine, or a pool of workers.
struct Resource {
    const Hours* hours = nullptr;  ///< It works at no other time.
    int count = 1;
};

/// An operation on one machine, with one pool. It *begins* with its own setup.
struct Mode {
    OperationId operation = none;
    MachineId machine = none;
    int pool = none;  ///< A place among the resources.
    int hours = 0;    ///< The place of its work's hours among all.
    Time setup = 0;   ///< Its own.
    Time length = 0;  ///< The open time from its beginning to its end.
};

/// Every way to do each operation, and the resources that they hold. The machines come first among those. Workers are
/// left out if they would make too many modes.
class Modes {
public:
    Modes(const Instance& instance, const MachineHours& hours);
    Modes(const Modes&) = delete;
    Modes& operator=(const Modes&) = delete;

    [[nodiscard]] const Mode& operator[](int mode) const { return modes_[mode]; }
    [[nodiscard]] int size() const { return static_cast<int>(modes_.size()); }
    /// An operation has the modes [first(operation), end(operation)).
    [[nodiscard]] int first(OperationId operation) const { return first_[operation]; }
    [[nodiscard]] int end(OperationId operation) const { return first_[operation + 1]; }
    [[nodiscard]] int count(OperationId operation) const { return end(operation) - first(operation); }
    [[nodiscard]] std::span<const Resource> resources() const { return resources_; }

private:
    void add_pool_hours(const Instance& instance, const MachineHours& hours, std::span<const WorkerId> leaders);

    std::vector<Mode> modes_;
    std::vector<int> first_{0};
    std::vector<Resource> resources_;
    std::deque<Hours> pool_hours_;
};

}  // namespace isleplan::bounds
