#pragma once

#include <memory>
#include <span>
#include <vector>

#include "isleplan/model/instance.hpp"
#include "model/calendars/cycle.hpp"

namespace isleplan {

/// When a machine is open, as a map between moments and its *open time*: how long it has been open since 0. Work and
/// setups are plain sums in open time. Before 0 it counts as open. Its size follows the calendars, not the horizon.
class Hours {
public:
    /// From one moment until the next piece, the machine follows one cycle.
    struct Piece {
        Time from = 0;
        std::shared_ptr<const Cycle> cycle;
        Time open_before = 0;
        Time offset = 0;  ///< The machine's open time less that of the cycle.
    };

    /// It is always open.
    Hours() = default;
    /// The first piece is from 0, and the last has the regular hours. Their `from` and `cycle` must be set.
    explicit Hours(std::vector<Piece> pieces);

    [[nodiscard]] bool is_always_open() const { return pieces_.empty(); }
    /// The repeating hours alone. It must not be always open.
    [[nodiscard]] const Cycle& regular() const { return *pieces_.back().cycle; }
    /// The longest time for which the repeating hours alone stay open.
    [[nodiscard]] Time longest_stretch() const { return is_always_open() ? forever : regular().longest_stretch(); }
    /// From then on only the repeating hours hold.
    [[nodiscard]] Time regular_from() const { return is_always_open() ? 0 : pieces_.back().from; }

    [[nodiscard]] Time open_before(Time moment) const {
        return is_always_open() || moment < 0 ? moment : look_up_open_time(moment);
    }
    // The others need regular hours that are sometimes open.
    /// The open moment that has so much open time before it.
    [[nodiscard]] Time moment_at(Time open_time) const {
        return is_always_open() || open_time < 0 ? open_time : look_up_moment(open_time);
    }
    /// The open times around this one that pass without a pause.
    [[nodiscard]] Span stretch(Time open_time) const;
    [[nodiscard]] Time stretch_begin(Time open_time) const { return stretch(open_time).from; }

private:
    [[nodiscard]] Time look_up_open_time(Time moment) const;
    [[nodiscard]] Time look_up_moment(Time open_time) const;
    [[nodiscard]] const Piece& piece_at(Time open_time) const;
    [[nodiscard]] Span stretch_within_piece(Time open_time) const;

    std::vector<Piece> pieces_;
};

/// The first moment by which `work` is done, if it starts at the open time `start`.
[[nodiscard]] Time work_done(const auto& hours, Time start, Time work) {
    return work == 0 ? hours.moment_at(start) : hours.moment_at(start + work - 1) + 1;
}

/// The hours of every machine. Machines with equal calendars share theirs.
class MachineHours {
public:
    /// Throws an InputError if the calendars pass their limit.
    explicit MachineHours(const Instance& instance);

    [[nodiscard]] const Hours& operator[](MachineId machine) const { return distinct_[number(machine)]; }
    [[nodiscard]] std::span<const Hours> distinct() const { return distinct_; }
    /// Its place among the distinct ones.
    [[nodiscard]] int number(MachineId machine) const { return numbers_[machine]; }

private:
    std::vector<Hours> distinct_;
    std::vector<int> numbers_;
};

}  // namespace isleplan
