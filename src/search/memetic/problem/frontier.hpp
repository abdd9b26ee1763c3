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

    /// The moment from which the machine can work again.
    [[nodiscard]] Time free(MachineId machine) const { return timing_.start_moment(machine, open_free(machine)); }
    [[nodiscard]] Time setup(const Mode& mode) const { return timing_.setup(machines_[mode.machine].mode, mode); }
    /// The moment from which its lot and its own demands would let it start.
    [[nodiscard]] Time ready(const Mode& mode) const {
        return timing_.start_moment(mode.machine, fitted(mode, 0, arrival(mode).never_dry));
    }
    /// The moment at which it would end without a setup, if its machine had to do `backlog` first.
    [[nodiscard]] Time end_after(const Mode& mode, Time backlog) const {
        const Time start = std::max(open_free(mode.machine) + backlog, arrival(mode).never_dry);
        return timing_.end_moment(mode, fitted(mode, 0, start));
    }

    void append(const Mode& mode) {
        const Time own_setup = setup(mode);
        const Time start = fitted(mode, own_setup, timing_.start(open_free(mode.machine), own_setup, arrival(mode)));
        machines_[mode.machine] = parts_[problem_.part(mode.operation)] = {&mode, start};
        if (timing_.varies() && timing_.misses_start(mode.operation, start)) keeps_fixed_starts_ = false;
    }

    [[nodiscard]] bool keeps_fixed_starts() const { return keeps_fixed_starts_; }

    /// Every part must have an operation.
    [[nodiscard]] Score score() const {
        Time sum = 0;
        Time makespan = 0;
        for (PartId part = 0; part < problem_.part_count(); ++part) {
            const Time finish = timing_.end_moment(*parts_[part].mode, parts_[part].start) + parts_[part].mode->wait;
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

    [[nodiscard]] Time open_free(MachineId machine) const {
        return machines_[machine].start + timing_.free(machines_[machine].mode, machine);
    }
    [[nodiscard]] Lags arrival(const Mode& mode) const {
        const Last& last = parts_[problem_.part(mode.operation)];
        if (timing_.varies() && last.mode != nullptr) return timing_.arrival(*last.mode, last.start, mode);
        return timing_.arrival(last.mode, mode).from(last.start);
    }
    [[nodiscard]] Time fitted(const Mode& mode, Time own_setup, Time start) const {
        return timing_.varies() ? timing_.fit(mode, own_setup, start) : start;
    }

    const Problem& problem_;
    const Timing& timing_;
    std::vector<Last> machines_;
    std::vector<Last> parts_;
    bool keeps_fixed_starts_ = true;
};

}  // namespace isleplan::memetic
