#include "islands/migration/migrant_exchange.hpp"

#include <limits>
#include <stdexcept>

#include "islands/mpi/bytes.hpp"
#include "islands/mpi/waiting.hpp"

namespace isleplan {
namespace {

constexpr int migrant_tag = 1;

}  // namespace

Ferry::Ferry(Ranks ranks, const EvolutionSettings& settings, std::vector<Voyage> in_flight)
    : ranks_(std::move(ranks)),
      mine_(islands_of_rank(ranks_.rank(), ranks_.size(), settings.islands)),
      destinations_(mine_.count) {
    for (const Edge& edge : settings.edges) {
        if (mine_.contains(edge.from)) {
            std::vector<int>& destinations = destinations_[edge.from - mine_.first];
            const int rank = rank_of_island(edge.to, ranks_.size(), settings.islands);
            if (destinations.empty() || destinations.back() != rank) destinations.push_back(rank);
        } else if (mine_.contains(edge.to)) {
            has_remote_source_ = true;
        }
    }
    for (Voyage& voyage : in_flight) land(std::move(voyage));
}

void Ferry::board(Voyage voyage) {
    bool stays = false;
    for (const int rank : destinations_[voyage.source - mine_.first]) {
        if (rank == ranks_.rank()) {
            stays = true;
        } else {
            pack(boarded_[rank], voyage);
        }
    }
    if (stays) land(std::move(voyage));
}

void Ferry::depart() {
    for (auto& [rank, bytes] : boarded_) {
        if (bytes.size() > std::numeric_limits<int>::max()) {
            throw std::runtime_error("over 2 GB of migrants from one rank to another: send fewer, or use more ranks");
        }
        Message& message = leaving_.emplace_back(Message{std::move(bytes)});
        // A synchronous send completes only once it is being received, which is what `drain` relies on.
        MPI_Issend(message.bytes.data(), static_cast<int>(message.bytes.size()), MPI_BYTE, rank, migrant_tag,
                   ranks_.native(), &message.request);
    }
    boarded_.clear();
}

void Ferry::poll() {
    while (!leaving_.empty() && completed(leaving_.front().request)) leaving_.pop_front();
    if (has_remote_source_) receive();
    for (auto message = arriving_.begin(); message != arriving_.end();) {
        if (!completed(message->request)) {
            ++message;
            continue;
        }
        const std::string bytes = std::move(message->bytes);
        message = arriving_.erase(message);
        for (std::string_view rest = bytes; !rest.empty();) {
            Voyage voyage;
            unpack(rest, voyage);
            land(std::move(voyage));
        }
    }
}

void Ferry::receive() {
    while (true) {
        int found = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, migrant_tag, ranks_.native(), &found, &status);
        if (found == 0) return;
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        Message& message = arriving_.emplace_back(Message{std::string(size, '\0')});
        MPI_Irecv(message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, migrant_tag, ranks_.native(),
                  &message.request);
    }
}

void Ferry::land(Voyage voyage) {
    const std::pair key(voyage.epoch, voyage.source);
    landed_.emplace(key, std::move(voyage));
}

const Voyage* Ferry::landed(std::int64_t epoch, int source) const {
    const auto found = landed_.find({epoch, source});
    return found == landed_.end() ? nullptr : &found->second;
}

std::vector<Voyage> Ferry::all_landed() const {
    std::vector<Voyage> voyages;
    voyages.reserve(landed_.size());
    for (const auto& [key, voyage] : landed_) voyages.push_back(voyage);
    return voyages;
}

void Ferry::forget_through(std::int64_t epoch) { landed_.erase(landed_.begin(), landed_.lower_bound({epoch + 1, 0})); }

void Ferry::drain() {
    const auto poll_until = [&](auto done) {
        wait_until([&] {
            poll();
            return done();
        });
    };
    poll_until([&] { return leaving_.empty(); });
    MPI_Request all_sent = MPI_REQUEST_NULL;
    MPI_Ibarrier(ranks_.native(), &all_sent);
    poll_until([&] { return completed(all_sent) && arriving_.empty(); });
}

}  // namespace isleplan
