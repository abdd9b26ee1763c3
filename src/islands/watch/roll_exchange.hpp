#pragma once

#include <vector>

#include "islands/mpi/ranks.hpp"
#include "islands/watch/roll.hpp"

namespace isleplan {

/// Carries a rank's roll to its neighbours and theirs to it, without ever blocking. The neighbours never change, since
/// an MPI may end the job if it cannot open a new connection.
class RollExchange {
public:
    /// `ranks` must serve nothing else but collective calls.
    explicit RollExchange(Ranks ranks);
    RollExchange(const RollExchange&) = delete;
    RollExchange& operator=(const RollExchange&) = delete;
    ~RollExchange() = default;

    /// Merges the rolls that have come into `roll`.
    void receive(Roll& roll);

    /// Sends `roll` to each neighbour that has taken the last one, so that nothing piles up for a silent rank.
    void send(const Roll& roll);

    /// Collective: returns when no message is under way.
    void close(Roll& roll);

private:
    void listen(std::size_t neighbour);

    Ranks ranks_;
    std::vector<int> neighbours_;
    // Each is indexed like the neighbours.
    std::vector<std::vector<RankNews>> incoming_;
    std::vector<std::vector<RankNews>> outgoing_;
    std::vector<MPI_Request> receives_;
    std::vector<MPI_Request> sends_;
};

}  // namespace isleplan
