#include "search/memetic/anneal/sequence_anneal.hpp"

#include <algorithm>
#include <array>

namespace isleplan::memetic {
namespace {

constexpr struct {
    int short_string = 10;  ///< The most operations in the shorter of two strings that change places.
    int long_string = 60;
    double setup_limit = 0.2;      ///< The mean of the setups that a move may add, in mean durations.
    double makespan_weight = 0.1;  ///< In mean weights.
} tuning;

/// The strings from `[0]` to before `[1]`, and from there to before `[2]`.
using Cuts = std::array<int, 3>;

class Sequence {
public:
    Sequence(const Problem& problem, const std::vector<OperationId>& order, Effort& effort)
        : problem_(problem), effort_(effort), after_(order.size() + 1, {0, problem.timing().free(nullptr, 0)}) {
        for (const OperationId operation : order) {
            jobs_.push_back({problem.modes(operation).front(),
                             problem.timing().arrival(nullptr, problem.modes(operation).front()),
                             problem.cost(problem.part(operation))});
        }
        retime(0);
    }

    [[nodiscard]] int size() const { return static_cast<int>(jobs_.size()); }
    [[nodiscard]] Score score() const { return after_.back(); }

    void write(std::vector<OperationId>& order) const {
        std::ranges::transform(jobs_, order.begin(), [](const Job& job) { return job.mode.operation; });
    }

    [[nodiscard]] Time added_setups(Cuts cuts) const {
        const auto [first, second, end] = cuts;
        return setup(first - 1, second) + setup(end - 1, first) + setup(second - 1, end) - setup(first - 1, first) -
               setup(second - 1, second) - setup(end - 1, end);
    }

    /// Whether the exchange adds at most `allowed` to the sum plus `end_weight` times the makespan.
    [[nodiscard]] bool costs_at_most(Cuts cuts, Cost allowed, Cost end_weight) const {
        const auto [first, second, end] = cuts;
        Score state = after_[first];
        for (int at = second; at < end; ++at) state = with(state, at == second ? first - 1 : at - 1, at);
        for (int at = first; at < second; ++at) state = with(state, at == first ? end - 1 : at - 1, at);
        int at = end;
        for (; at < size(); ++at) {
            state = with(state, at == end ? second - 1 : at - 1, at);
            // What runs late and already costs too much can only get worse.
            const Score before = after_[at + 1];
            if (state.makespan >= before.makespan && static_cast<Cost>(state.value - before.value) > allowed) break;
        }
        effort_.spend(steps::sequence_job * (at - first));
        return at == size() && static_cast<Cost>(state.value - score().value) +
                                       end_weight * static_cast<Cost>(state.makespan - score().makespan) <=
                                   allowed;
    }

    void exchange(Cuts cuts) {
        std::rotate(jobs_.begin() + cuts[0], jobs_.begin() + cuts[1], jobs_.begin() + cuts[2]);
        retime(cuts[0]);
    }

private:
    struct Job {
        Mode mode;
        Lags arrival;
        PartCost cost;
    };

    /// Both are places, and may lie just outside the sequence.
    [[nodiscard]] Time setup(int before, int next) const {
        if (next == size()) return 0;
        return problem_.timing().setup(before < 0 ? nullptr : &jobs_[before].mode, jobs_[next].mode);
    }

    /// The score of a sequence that ended with the job at `before`, once the job at `next` has followed.
    [[nodiscard]] Score with(Score state, int before, int next) const {
        const Job& job = jobs_[next];
        const Time end = problem_.timing().start(state.makespan, setup(before, next), job.arrival) + job.mode.duration;
        return {state.value + job.cost.at(end), end};
    }

    void retime(int from) {
        for (int at = from; at < size(); ++at) after_[at + 1] = with(after_[at], at - 1, at);
        effort_.spend(2 * steps::sequence_job * (size() - from));
    }

    const Problem& problem_;
    Effort& effort_;
    std::vector<Job> jobs_;
    std::vector<Score> after_;  ///< The score of the first 0, 1, 2 and more jobs.
};

/// One of the two strings is short, and the other has any length up to the reach.
Cuts draw_cuts(int size, Random& random) {
    const int short_one = 1 + random.below(1 + random.below(std::min(size - 1, tuning.short_string)));
    const int other = 1 + random.below(std::min(size - short_one, tuning.long_string));
    const int first = random.below(size - short_one - other + 1);
    return {first, first + (random.below(2) == 0 ? short_one : other), first + short_one + other};
}

}  // namespace

Score anneal_sequence(const Problem& problem, std::vector<OperationId>& order, Cooling cooling, Random& random,
                      Effort& effort) {
    constexpr int draws_in_a_turn = 32;
    Sequence sequence(problem, order, effort);
    Score best = sequence.score();
    const Cost end_weight = tuning.makespan_weight * problem.mean_weight();
    while (sequence.size() > 1 && effort.goes_on(best)) {
        const double heat = cooling.at(effort.share_spent());
        const Time most_setups = whole_time(tuning.setup_limit * problem.mean_duration() * random.exponential());
        effort.spend(steps::sequence_draw * draws_in_a_turn);
        for (int draws = 0; draws < draws_in_a_turn; ++draws) {
            const Cuts cuts = draw_cuts(sequence.size(), random);
            if (sequence.added_setups(cuts) > most_setups) continue;
            const Cost allowed = heat * problem.mean_weight() * problem.mean_duration() * random.exponential();
            if (!sequence.costs_at_most(cuts, allowed, end_weight)) continue;
            sequence.exchange(cuts);
            effort.count_move();
            if (sequence.score() >= best) continue;
            best = sequence.score();
            sequence.write(order);
        }
    }
    return best;
}

}  // namespace isleplan::memetic
