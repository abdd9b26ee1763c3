#pragma once

#include <map>
#include <memory>
#include <span>
#include <utility>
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

/// When an operation's setup and its work go on. They differ only on an unattended machine.
template <typename AnyHours>
struct WorkingHours {
    const AnyHours& setup;  ///< These lie within the others.
    const AnyHours& work;

    [[nodiscard]] bool differ() const { return &setup != &work; }
};

/// The hours of every machine, alone and with each worker that it can have. Those of equal calendars are shared.
class MachineHours {
public:
    /// Throws an InputError if the calendars pass their limit.
    explicit MachineHours(const Instance& instance);

    [[nodiscard]] const Hours& operator[](MachineId machine) const { return all_[number(machine)]; }
    // `where` has a machine, and a worker who may be `none`.
    /// When both are open.
    [[nodiscard]] const Hours& of_setup(const auto& where) const { return all_[number(where.machine, where.worker)]; }
    /// The same, but an unattended machine works while its worker is away.
    [[nodiscard]] const Hours& of_work(const auto& where) const {
        return all_[number(where.machine, is_unattended_[where.machine] ? none : where.worker)];
    }

    /// Those of the machines alone, each once.
    [[nodiscard]] std::span<const Hours> distinct() const { return std::span(all_).first(distinct_); }
    /// These begin with the distinct ones.
    [[nodiscard]] std::span<const Hours> all() const { return all_; }
    /// The place among all.
    [[nodiscard]] int number(MachineId machine, WorkerId worker = none) const {
        return kind_of(worker) == 0 ? numbers_[machine] : joint_numbers_.at({numbers_[machine], kind_of(worker)});
    }
    /// Workers of one kind have equal calendars, and those of kind 0 have none.
    [[nodiscard]] int kind_of(WorkerId worker) const { return worker == none ? 0 : kinds_[worker]; }

private:
    std::vector<Hours> all_;
    std::size_t distinct_ = 0;
    std::vector<int> numbers_;
    std::vector<bool> is_unattended_;
    std::vector<int> kinds_;
    std::map<std::pair<int, int>, int> joint_numbers_;  ///< By a machine's number and a worker's kind.
};

}  // namespace isleplan
