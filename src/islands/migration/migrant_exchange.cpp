#include "islands/migration/migrant_exchange.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "islands/mpi/bytes.hpp"
#include "islands/mpi/waiting.hpp"

namespace isleplan {
namespace {

constexpr int migrant_tag = 1;

}  // namespace

MigrantExchange::MigrantExchange(Ranks ranks, Layout layout, const EvolutionSettings& settings,
                                 std::vector<MigrantBatch> in_flight)
    : ranks_(std::move(ranks)), layout_(std::move(layout)) {
    const IslandRange mine = layout_.islands_of(ranks_.rank());
    has_remote_source_ = std::ranges::any_of(
        settings.edges, [&](const Edge& edge) { return mine.contains(edge.to) && !mine.contains(edge.from); });
    for (MigrantBatch& batch : in_flight) keep(std::move(batch));
}

void MigrantExchange::enqueue(MigrantBatch batch, std::span<const int> receivers) {
    bool stays = false;
    int last_rank = -1;
    for (const int receiver : receivers) {
        const int rank = layout_.rank_of(receiver);
        if (std::exchange(last_rank, rank) == rank) continue;
        if (rank == ranks_.rank()) {
            stays = true;
        } else {
            pack(queued_[rank], batch);
        }
    }
    if (stays) keep(std::move(batch));
}

void MigrantExchange::send() {
    for (auto& [rank, bytes] : queued_) {
        if (bytes.size() > std::numeric_limits<int>::max()) {
            throw std::runtime_error("over 2 GB of migrants from one rank to another: send fewer, or use more ranks");
        }
        Message& message = sending_.emplace_back(Message{std::move(bytes)});
        // A synchronous send completes only once it is being received, which is what `drain` relies on.
        MPI_Issend(message.bytes.data(), static_cast<int>(message.bytes.size()), MPI_BYTE, rank, migrant_tag,
                   ranks_.native(), &message.request);
    }
    queued_.clear();
}

void MigrantExchange::poll() {
    while (!sending_.empty() && completed(sending_.front().request)) sending_.pop_front();
    if (has_remote_source_) receive();
    for (auto message = receiving_.begin(); message != receiving_.end();) {
        if (!completed(message->request)) {
            ++message;
            continue;
        }
        const std::string bytes = std::move(message->bytes);
        message = receiving_.erase(message);
        for (std::string_view rest = bytes; !rest.empty();) {
            MigrantBatch batch;
            unpack(rest, batch);
            keep(std::move(batch));
        }
    }
}

void MigrantExchange::receive() {
    while (true) {
        int found = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, migrant_tag, ranks_.native(), &found, &status);
        if (found == 0) return;
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        Message& message = receiving_.emplace_back(Message{std::string(size, '\0')});
        MPI_Irecv(message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, migrant_tag, ranks_.native(),
                  &message.request);
    }
}

void MigrantExchange::keep(MigrantBatch batch) {
    const std::pair key(batch.epoch, batch.source);
    arrived_.emplace(key, std::move(batch));
}

const MigrantBatch* MigrantExchange::arrived(std::int64_t epoch, int source) const {
    const auto found = arrived_.find({epoch, source});
    return found == arrived_.end() ? nullptr : &found->second;
}

std::vector<MigrantBatch> MigrantExchange::all_arrived() const {
    std::vector<MigrantBatch> batches;
    batches.reserve(arrived_.size());
    for (const auto& [key, batch] : arrived_) batches.push_back(batch);
    return batches;
}

void MigrantExchange::forget_through(std::int64_t epoch) {
    arrived_.erase(arrived_.begin(), arrived_.lower_bound({epoch + 1, 0}));
}

void MigrantExchange::drain() {
    if (ranks_.size() == 1) return;
    const auto poll_until = [&](auto done) {
        wait_until([&] {
            poll();
            return done();
        });
    };
    poll_until([&] { return sending_.empty(); });
    MPI_Request all_sent = MPI_REQUEST_NULL;
    MPI_Ibarrier(ranks_.native(), &all_sent);
    poll_until([&] { return completed(all_sent) && receiving_.empty(); });
}

}  // namespace isleplan
