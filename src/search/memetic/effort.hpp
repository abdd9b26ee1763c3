#pragma once

#include <cstdint>

#include "search/search.hpp"

namespace isleplan::memetic {

/// The steps that each piece of work is charged. They follow its measured time, and are part of every result.
namespace steps {
inline constexpr int annealing_turn = 50;
inline constexpr int removal = 200;  ///< This includes the operation's return.
inline constexpr int route_gap = 3;
inline constexpr int fixed_insertion = 6;
inline constexpr int insertion_setup = 20;
inline constexpr int insertion = 12;
inline constexpr int walk = 2;  ///< From one operation of a line to the next.
inline constexpr int neighbour_draw = 40;
inline constexpr int path_operation = 5;
inline constexpr int first_link = 20;
inline constexpr int next_link = 30;
inline constexpr int transfer = 2;
inline constexpr int first_cut = 6;
inline constexpr int third_cut = 4;
inline constexpr int precedence = 2;
inline constexpr int tabu_turn = 250;
inline constexpr int tabu_path_operation = 20;
inline constexpr int tabu_shift = 10;
inline constexpr int tabu_mode = 10;
inline constexpr int tabu_insertion_setup = 25;
inline constexpr int exchange_load = 100;  ///< This and the next are for each operation.
inline constexpr int exchange_try = 8;
inline constexpr int job_load = 40;  ///< For each operation. This includes breeding and the sorting at the end.
inline constexpr int job_turn = 200;
inline constexpr int job_path_operation = 12;
inline constexpr int branch_operation = 6;
inline constexpr int part_cost = 3;
inline constexpr int sequence_draw = 15;
inline constexpr int sequence_job = 2;
inline constexpr int price = 8;
inline constexpr int opening = 5;
inline constexpr int varying_visit = 8;
inline constexpr int varying_arc = 14;
inline constexpr int network_change = 240;
inline constexpr int network_rank = 8;
constexpr int network_visit(bool has_calendars) { return has_calendars ? 40 : 20; }
inline constexpr int operations_copied_in_one = 4;
inline constexpr int copy_spacing = 4;  ///< The steps between two copies of a solution, as a multiple of one copy's.
}  // namespace steps

/// What a local search may spend, in steps of about a nanosecond. Steps, unlike seconds, agree on every computer.
class Effort {
public:
    Effort(Score lower_bound, const Halt& halt) : lower_bound_(lower_bound), halt_(&halt) {}

    enum class Bound : std::uint8_t { ends_it, ignored };

    /// Starts a new search, which may spend this many steps.
    void allow(double steps, Bound bound = Bound::ends_it) {
        enough_ = bound == Bound::ends_it ? lower_bound_ : Score(-1, -1);
        allowed_ = static_cast<std::int64_t>(steps);
        spent_ = 0;
        next_poll_ = 0;
    }
    void spend(std::int64_t steps) { spent_ += steps; }
    void count_move() { ++moves_; }

    /// Whether a search for the least makespan, whose best is `makespan`, should take another turn.
    bool goes_on(Time makespan) { return makespan > enough_.makespan && goes_on(); }
    bool goes_on(Score best) { return (best.value > enough_.value || best.makespan > enough_.makespan) && goes_on(); }
    bool goes_on() {
        if (spent_ >= allowed_) return false;
        if (spent_ >= next_poll_) {
            next_poll_ = spent_ + steps_between_polls;
            halted_ = (*halt_)();
        }
        return !halted_;
    }

    [[nodiscard]] double share_spent() const { return static_cast<double>(spent_) / static_cast<double>(allowed_); }
    [[nodiscard]] std::int64_t spent() const { return spent_; }
    [[nodiscard]] std::int64_t moves() const { return moves_; }

private:
    static constexpr std::int64_t steps_between_polls = 500'000;

    std::int64_t allowed_ = 0;
    std::int64_t spent_ = 0;
    std::int64_t next_poll_ = 0;
    std::int64_t moves_ = 0;
    Score lower_bound_;
    Score enough_ = lower_bound_;
    const Halt* halt_;
    bool halted_ = false;
};

}  // namespace isleplan::memetic
