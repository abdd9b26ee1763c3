#pragma once

#include <algorithm>
#include <vector>

#include "search/memetic/problem/problem.hpp"

namespace isleplan::memetic {

/// How far the machines and the parts have got, when operations are appended to them as early as they can start.
class Frontier {
public:
    explicit Frontier(const Problem& problem)
        : problem_(problem),
          timing_(problem.timing()),
          machines_(problem.machine_count()),
          parts_(problem.part_count()) {}

    [[nodiscard]] Time free(MachineId machine) const {
        return machines_[machine].start + timing_.free(machines_[machine].mode, machine);
    }
    [[nodiscard]] Time setup(const Mode& mode) const { return timing_.setup(machines_[mode.machine].mode, mode); }
    [[nodiscard]] Lags arrival(const Mode& mode) const {
        const Last& last = parts_[problem_.part(mode.operation)];
        return timing_.arrival(last.mode, mode).from(last.start);
    }

    void append(const Mode& mode) {
        const Time start = timing_.start(free(mode.machine), setup(mode), arrival(mode));
        machines_[mode.machine] = parts_[problem_.part(mode.operation)] = {&mode, start};
    }

    /// Every part must have an operation.
    [[nodiscard]] Score score() const {
        Time sum = 0;
        Time makespan = 0;
        for (PartId part = 0; part < problem_.part_count(); ++part) {
            const Time finish = parts_[part].start + parts_[part].mode->duration;
            sum += problem_.cost(part).at(finish);
            makespan = std::max(makespan, finish);
        }
        return problem_.score(sum, makespan);
    }

private:
    struct Last {
        const Mode* mode = nullptr;
        Time start = 0;
    };

    const Problem& problem_;
    const Timing& timing_;
    std::vector<Last> machines_;
    std::vector<Last> parts_;
};

}  // namespace isleplan::memetic
