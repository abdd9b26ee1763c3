#pragma once

#include <cstdint>

#include "search/memetic/graph/graph.hpp"
#include "search/search.hpp"

namespace isleplan::memetic {

/// What a local search may spend, in steps of about a nanosecond. Steps, unlike seconds, agree on every computer.
class Effort {
public:
    Effort(const Graph& graph, Time lower_bound, const Halt& halt)
        : graph_(&graph), lower_bound_(lower_bound), halt_(&halt) {}

    /// Begins a search of so many steps.
    void allow(std::int64_t steps) {
        allowed_ = steps;
        spent_ = -graph_->steps();
        next_poll_ = 0;
    }
    void spend(std::int64_t steps) { spent_ += steps; }
    void count_move() { ++moves_; }

    /// Whether a search whose best makespan is `best` should take another turn.
    bool goes_on(Time best) {
        if (spent() >= allowed_ || best <= lower_bound_) return false;
        if (spent() >= next_poll_) {
            next_poll_ = spent() + steps_between_polls;
            halted_ = (*halt_)();
        }
        return !halted_;
    }

    [[nodiscard]] double share_spent() const { return static_cast<double>(spent()) / static_cast<double>(allowed_); }
    [[nodiscard]] std::int64_t moves() const { return moves_; }
    [[nodiscard]] bool halted() const { return halted_; }

private:
    static constexpr std::int64_t steps_between_polls = 500'000;

    [[nodiscard]] std::int64_t spent() const { return spent_ + graph_->steps(); }

    const Graph* graph_;
    std::int64_t allowed_ = 0;
    std::int64_t spent_ = 0;
    std::int64_t next_poll_ = 0;
    std::int64_t moves_ = 0;
    Time lower_bound_;
    const Halt* halt_;
    bool halted_ = false;
};

}  // namespace isleplan::memetic
