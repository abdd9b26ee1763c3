#pragma once

#include <cstdint>
#include <list>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "islands/mpi/layout.hpp"
#include "islands/mpi/ranks.hpp"
#include "islands/state/run_state.hpp"

namespace isleplan {

/// Carries migrants between ranks without ever blocking, and keeps them until the islands take them in. However many
/// edges join two ranks, an epoch is one message between them, which holds each island's migrants once.
class MigrantExchange {
public:
    MigrantExchange(Ranks ranks, Layout layout, const EvolutionSettings& settings, std::vector<MigrantBatch> in_flight);

    /// Queues a batch for the islands `receivers`, which are in order. It leaves with the next `send`.
    void enqueue(MigrantBatch batch, std::span<const int> receivers);
    void send();

    /// Moves the messages along.
    void poll();

    /// Returns a batch if it has arrived on this rank, and else null.
    [[nodiscard]] const MigrantBatch* arrived(std::int64_t epoch, int source) const;
    [[nodiscard]] std::vector<MigrantBatch> all_arrived() const;
    void forget_through(std::int64_t epoch);

    /// Collective: returns when every batch that has left has arrived.
    void drain();

private:
    struct Message {
        std::string bytes;
        MPI_Request request = MPI_REQUEST_NULL;
    };

    void keep(MigrantBatch batch);
    void receive();

    Ranks ranks_;
    Layout layout_;
    bool has_remote_source_ = false;
    std::map<int, std::string> queued_;  ///< Keyed by rank.
    std::list<Message> sending_;
    std::list<Message> receiving_;
    std::map<std::pair<std::int64_t, int>, MigrantBatch> arrived_;  ///< Keyed by epoch and source.
};

}  // namespace isleplan
