#pragma once

#include <vector>

#include "model/bounds/least_times.hpp"
#include "model/bounds/modes.hpp"

namespace isleplan::bounds {

/// What every bound starts from. The instance has parts and no facts, and must outlive it.
struct Relaxation {
    explicit Relaxation(const Instance& source) : instance(source) {}

    [[nodiscard]] const Hours& hours_of(const Mode& mode) const { return hours.all()[mode.hours]; }
    /// The time for which a mode holds its worker, if it has one.
    [[nodiscard]] Time attendance(const Mode& mode) const {
        return instance.machines[mode.machine].unattended ? mode.setup : mode.length;
    }

    const Instance& instance;
    MachineHours hours{instance};
    ChoiceTree tree = choice_tree(instance);
    std::vector<Least> least = least_times(instance, hours, tree);
    Modes modes{instance, hours};
};

}  // namespace isleplan::bounds
