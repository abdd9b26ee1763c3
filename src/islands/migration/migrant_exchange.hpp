#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "islands/mpi/layout.hpp"
#include "islands/mpi/ranks.hpp"
#include "islands/state/run_state.hpp"

namespace isleplan {

/// Carries migrants between ranks without ever blocking, and keeps them until the islands take them in. However many
/// edges join two ranks, an epoch is one message between them, which holds each island's migrants once.
class Ferry {
public:
    Ferry(Ranks ranks, const EvolutionSettings& settings, std::vector<Voyage> in_flight);

    [[nodiscard]] bool serves(int source) const { return !destinations_[source - mine_.first].empty(); }

    /// Takes a voyage from one of this rank's islands aboard. It leaves with the next `depart`.
    void board(Voyage voyage);
    void depart();

    /// Moves the messages along.
    void poll();

    /// A voyage that has landed on this rank, or null.
    [[nodiscard]] const Voyage* landed(std::int64_t epoch, int source) const;
    [[nodiscard]] std::vector<Voyage> all_landed() const;
    void forget_through(std::int64_t epoch);

    /// Collective: returns when every voyage that has left has landed.
    void drain();

private:
    struct Message {
        std::string bytes;
        MPI_Request request = MPI_REQUEST_NULL;
    };

    void land(Voyage voyage);
    void receive();

    Ranks ranks_;
    IslandRange mine_;
    std::vector<std::vector<int>> destinations_;  ///< The ranks of each own island's neighbours.
    bool has_remote_source_ = false;
    std::map<int, std::string> boarded_;  ///< By rank.
    std::list<Message> leaving_;
    std::list<Message> arriving_;
    std::map<std::pair<std::int64_t, int>, Voyage> landed_;  ///< By epoch and source.
};

}  // namespace isleplan
