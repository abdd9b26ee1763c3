#include "islands/control/rounds.hpp"

#include <algorithm>
#include <utility>

#include "islands/mpi/waiting.hpp"
#include "islands/state/totals.hpp"

namespace isleplan {
namespace {

void reduce_totals(void* more, void* sums, int* count, MPI_Datatype* /*type*/) {
    for (int next = 0; next < *count; ++next) {
        add_totals(static_cast<GenerationTotals*>(sums)[next], static_cast<const GenerationTotals*>(more)[next]);
    }
}

}  // namespace

Rounds::Rounds(Ranks ranks, int length, std::int64_t slowest, std::vector<GenerationTotals> improvements)
    : ranks_(std::move(ranks)),
      length_(length),
      next_end_(oldest_open_round(slowest, length)),
      recent_(std::size_t{4} * length),
      improvements_(std::move(improvements)) {
    if (ranks_.size() == 1) return;
    MPI_Type_contiguous(sizeof(GenerationTotals), MPI_BYTE, &totals_type_);
    MPI_Type_commit(&totals_type_);
    MPI_Op_create(reduce_totals, 1, &add_);
}

Rounds::~Rounds() {
    if (ranks_.size() == 1) return;
    MPI_Op_free(&add_);
    MPI_Type_free(&totals_type_);
}

void Rounds::count(const GenerationTotals& totals) {
    GenerationTotals& sum = slot(totals.generation);
    if (sum.generation == totals.generation) {
        add_totals(sum, totals);
    } else {
        sum = totals;
    }
}

void Rounds::post_through(std::int64_t generation) {
    for (; next_end_ <= generation; next_end_ += length_) {
        std::vector<GenerationTotals> round_totals;
        round_totals.reserve(length_);
        for (std::int64_t next = std::max<std::int64_t>(next_end_ - length_ + 1, 0); next <= next_end_; ++next) {
            round_totals.push_back(slot(next).generation == next ? slot(next) : GenerationTotals{.generation = next});
        }
        Round& round = posted_.emplace_back(Round{std::move(round_totals)});
        if (ranks_.size() == 1) continue;
        MPI_Iallreduce(MPI_IN_PLACE, round.round_totals.data(), static_cast<int>(round.round_totals.size()),
                       totals_type_, add_, ranks_.native(), &round.request);
    }
}

bool Rounds::agreed_through(std::int64_t end) {
    while (agreed_.generation < end && completed(posted_.front().request)) {
        for (const GenerationTotals& totals : posted_.front().round_totals) note_improvement(improvements_, totals);
        agreed_ = posted_.front().round_totals.back();
        posted_.pop_front();
    }
    return agreed_.generation >= end;
}

void Rounds::drain(std::int64_t furthest_posted) {
    post_through(furthest_posted);
    for (Round& round : posted_) wait_for(round.request);
}

}  // namespace isleplan
