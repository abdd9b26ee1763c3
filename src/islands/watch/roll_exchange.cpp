#include "islands/watch/roll_exchange.hpp"

#include <algorithm>
#include <utility>

#include "islands/mpi/waiting.hpp"

namespace isleplan {
namespace {

constexpr int roll_tag = 1;

/// The places of the requests that have just completed, and are now null.
std::vector<int> just_completed(std::vector<MPI_Request>& requests) {
    std::vector<int> places(requests.size());
    int count = 0;
    MPI_Testsome(static_cast<int>(requests.size()), requests.data(), &count, places.data(), MPI_STATUSES_IGNORE);
    places.resize(count == MPI_UNDEFINED ? 0 : count);
    return places;
}

int bytes_in(const std::vector<RankNews>& news) { return static_cast<int>(news.size() * sizeof(RankNews)); }

}  // namespace

RollExchange::RollExchange(Ranks ranks)
    : ranks_(std::move(ranks)),
      neighbours_(heartbeat_neighbours(ranks_.rank(), ranks_.size())),
      incoming_(neighbours_.size(), std::vector<RankNews>(ranks_.size())),
      outgoing_(incoming_),
      receives_(neighbours_.size(), MPI_REQUEST_NULL),
      sends_(receives_) {
    for (std::size_t at = 0; at < neighbours_.size(); ++at) listen(at);
}

void RollExchange::listen(std::size_t neighbour) {
    MPI_Irecv(incoming_[neighbour].data(), bytes_in(incoming_[neighbour]), MPI_BYTE, neighbours_[neighbour], roll_tag,
              ranks_.native(), &receives_[neighbour]);
}

void RollExchange::receive(Roll& roll) {
    for (const int at : just_completed(receives_)) {
        roll.merge(neighbours_[at], incoming_[at]);
        listen(at);
    }
}

void RollExchange::send(const Roll& roll) {
    just_completed(sends_);
    for (std::size_t at = 0; at < neighbours_.size(); ++at) {
        if (sends_[at] != MPI_REQUEST_NULL) continue;
        std::ranges::copy(roll.news(), outgoing_[at].begin());
        // A synchronous send completes only once it is being received.
        MPI_Issend(outgoing_[at].data(), bytes_in(outgoing_[at]), MPI_BYTE, neighbours_[at], roll_tag, ranks_.native(),
                   &sends_[at]);
    }
}

void RollExchange::close(Roll& roll) {
    const auto receive_until = [&](MPI_Request& request) {
        wait_until([&] {
            receive(roll);
            return completed(request);
        });
    };
    std::ranges::for_each(sends_, receive_until);
    MPI_Request all_sent = MPI_REQUEST_NULL;
    MPI_Ibarrier(ranks_.native(), &all_sent);
    receive_until(all_sent);
    for (MPI_Request& request : receives_) MPI_Cancel(&request);
    wait_for(receives_);
}

}  // namespace isleplan
