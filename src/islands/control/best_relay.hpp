#pragma once

#include <list>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "islands/mpi/ranks.hpp"
#include "islands/observer.hpp"

namespace isleplan {

/// Brings the new bests of all ranks to the observer of rank 0. No rank waits for this, except in `drain`.
class BestRelay {
public:
    /// `is_wanted` must be the same on every rank. `observer` must outlive the relay.
    BestRelay(Ranks ranks, bool is_wanted, const Observer& observer)
        : ranks_(std::move(ranks)), is_wanted_(is_wanted), observer_(observer) {}

    /// Passes on the best of this rank's islands, unless `agreed` or an earlier one is better.
    void offer(std::span<const Island> islands, Score agreed);

    /// On rank 0, tells the observer of the best that has come, if it is new.
    void report();

    /// Collective: returns once no message is under way.
    void drain();

private:
    struct Message {
        std::string bytes;
        MPI_Request request = MPI_REQUEST_NULL;
    };

    void keep(const Individual& individual);
    void move_messages();
    void receive();

    Ranks ranks_;
    bool is_wanted_;
    const Observer& observer_;
    Score best_ = worst_score;
    std::optional<Individual> unreported_;
    std::list<Message> under_way_;  ///< Rank 0 receives, and the others send.
};

}  // namespace isleplan
