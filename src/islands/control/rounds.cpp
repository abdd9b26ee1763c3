#include "islands/control/rounds.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "islands/control/stopping.hpp"
#include "islands/mpi/waiting.hpp"

namespace isleplan {
namespace {

void add_tallies(void* more, void* sums, int* count, MPI_Datatype* /*type*/) {
    for (int next = 0; next < *count; ++next) {
        add_tally(static_cast<Tally*>(sums)[next], static_cast<const Tally*>(more)[next]);
    }
}

}  // namespace

void add_tally(Tally& sum, const Tally& more) {
    if (std::tie(more.makespan, more.island) < std::tie(sum.makespan, sum.island)) {
        sum.makespan = more.makespan;
        sum.island = more.island;
    }
    sum.evaluations += more.evaluations;
    sum.seconds = std::max(sum.seconds, more.seconds);
}

std::int64_t oldest_open_round(std::int64_t slowest, int round_generations) {
    return std::max<std::int64_t>(slowest / round_generations - 1, 0) * round_generations;
}

Rounds::Rounds(Ranks ranks, int length, std::int64_t slowest, std::vector<Tally> improvements)
    : ranks_(std::move(ranks)),
      length_(length),
      next_end_(oldest_open_round(slowest, length)),
      recent_(std::size_t{4} * length),
      improvements_(std::move(improvements)) {
    MPI_Type_contiguous(sizeof(Tally), MPI_BYTE, &tally_type_);
    MPI_Type_commit(&tally_type_);
    MPI_Op_create(add_tallies, 1, &add_);
}

Rounds::~Rounds() {
    MPI_Op_free(&add_);
    MPI_Type_free(&tally_type_);
}

void Rounds::count(const Tally& tally) {
    Tally& sum = slot(tally.generation);
    if (sum.generation == tally.generation) {
        add_tally(sum, tally);
    } else {
        sum = tally;
    }
}

void Rounds::post_through(std::int64_t generation) {
    for (; next_end_ <= generation; next_end_ += length_) {
        std::vector<Tally> tallies;
        tallies.reserve(length_);
        for (std::int64_t next = std::max<std::int64_t>(next_end_ - length_ + 1, 0); next <= next_end_; ++next) {
            tallies.push_back(slot(next).generation == next ? slot(next) : Tally{.generation = next});
        }
        Round& round = posted_.emplace_back(Round{std::move(tallies)});
        MPI_Iallreduce(MPI_IN_PLACE, round.tallies.data(), static_cast<int>(round.tallies.size()), tally_type_, add_,
                       ranks_.native(), &round.request);
    }
}

bool Rounds::agreed_through(std::int64_t end) {
    while (agreed_.generation < end && completed(posted_.front().request)) {
        for (const Tally& tally : posted_.front().tallies) note_improvement(improvements_, tally);
        agreed_ = posted_.front().tallies.back();
        posted_.pop_front();
    }
    return agreed_.generation >= end;
}

void Rounds::drain(std::int64_t furthest_posted) {
    post_through(furthest_posted);
    for (Round& round : posted_) wait_for(round.request);
}

}  // namespace isleplan
