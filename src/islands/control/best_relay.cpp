#include "islands/control/best_relay.hpp"

#include <algorithm>

#include "islands/mpi/bytes.hpp"
#include "islands/mpi/waiting.hpp"

namespace isleplan {
namespace {

/// Migrants travel on the same communicator, under another tag.
constexpr int best_tag = 2;

}  // namespace

void BestRelay::offer(std::span<const Island> islands, Score agreed) {
    if (!is_wanted_) return;
    const auto score = [](const Island& island) { return island.generation < 0 ? worst_score : island.best.score; };
    const Island& leader = *std::ranges::min_element(islands, {}, score);
    if (score(leader) < best_ && score(leader) <= agreed) keep(leader.best);
    move_messages();
}

void BestRelay::report() {
    if (!is_wanted_) return;
    move_messages();
    if (const auto best = std::exchange(unreported_, std::nullopt)) observer_.new_best(*best);
}

void BestRelay::drain() {
    if (!is_wanted_ || ranks_.size() == 1) return;
    const auto is_quiet = [&] {
        move_messages();
        return under_way_.empty();
    };
    wait_until(is_quiet);
    MPI_Request all_sent = MPI_REQUEST_NULL;
    MPI_Ibarrier(ranks_.native(), &all_sent);
    wait_until([&] { return is_quiet() && completed(all_sent); });
}

void BestRelay::keep(const Individual& individual) {
    best_ = individual.score;
    if (ranks_.rank() == 0) {
        unreported_ = individual;
        return;
    }
    Message& message = under_way_.emplace_back(Message{packed(individual)});
    // A synchronous send completes only once it is being received, which is what `drain` relies on.
    MPI_Issend(message.bytes.data(), static_cast<int>(message.bytes.size()), MPI_BYTE, 0, best_tag, ranks_.native(),
               &message.request);
}

void BestRelay::move_messages() {
    if (ranks_.rank() == 0 && ranks_.size() > 1) receive();
    for (; !under_way_.empty() && completed(under_way_.front().request); under_way_.pop_front()) {
        if (ranks_.rank() != 0) continue;
        if (const auto sent = unpacked<Individual>(under_way_.front().bytes); sent.score < best_) keep(sent);
    }
}

void BestRelay::receive() {
    while (true) {
        int found = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, best_tag, ranks_.native(), &found, &status);
        if (found == 0) return;
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        Message& message = under_way_.emplace_back(Message{std::string(size, '\0')});
        MPI_Irecv(message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, best_tag, ranks_.native(), &message.request);
    }
}

}  // namespace isleplan
