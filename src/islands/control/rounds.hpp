#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "islands/mpi/ranks.hpp"
#include "islands/state/run_state.hpp"

namespace isleplan {

/// The control rounds, each named by its last generation: 0 for the founders, then the multiples of their length.
/// A rank posts its totals at a round's end and needs the sums only at the end of the next, so it seldom waits,
/// and never leads the slowest by more than two rounds.
class Rounds {
public:
    /// `ranks` must serve nothing else: when a run is halted they have posted different numbers of rounds.
    Rounds(Ranks ranks, int length, std::int64_t slowest, std::vector<GenerationTotals> improvements);
    Rounds(const Rounds&) = delete;
    Rounds& operator=(const Rounds&) = delete;
    ~Rounds();

    [[nodiscard]] int length() const { return length_; }

    /// Adds some of this rank's islands to their generation's totals.
    void count(const GenerationTotals& totals);

    /// Posts the rounds that end by this generation, which all of this rank's islands have reached.
    void post_through(std::int64_t generation);
    [[nodiscard]] std::int64_t posted_through() const { return next_end_ - length_; }

    /// Whether the sums up to this round's end have come. It does not wait.
    [[nodiscard]] bool agreed_through(std::int64_t end);

    /// The totals over all islands of the last generation that has been agreed.
    [[nodiscard]] const GenerationTotals& agreed() const { return agreed_; }
    [[nodiscard]] const std::vector<GenerationTotals>& improvements() const { return improvements_; }

    /// This rank's own counts of recent generations.
    [[nodiscard]] const std::vector<GenerationTotals>& recent() const { return recent_; }

    /// Collective: completes the rounds that any rank has posted. If this rank lagged, their sums are incomplete and
    /// must not be used.
    void drain(std::int64_t furthest_posted);

private:
    struct Round {
        std::vector<GenerationTotals> round_totals;
        MPI_Request request = MPI_REQUEST_NULL;
    };

    [[nodiscard]] GenerationTotals& slot(std::int64_t generation) { return recent_[generation % std::ssize(recent_)]; }

    Ranks ranks_;
    int length_;
    std::int64_t next_end_;
    /// A ring buffer that reaches from two rounds behind the slowest rank to two ahead of it.
    std::vector<GenerationTotals> recent_;
    std::deque<Round> posted_;
    GenerationTotals agreed_;
    std::vector<GenerationTotals> improvements_;
    MPI_Datatype totals_type_ = MPI_DATATYPE_NULL;
    MPI_Op add_ = MPI_OP_NULL;
};

}  // namespace isleplan
