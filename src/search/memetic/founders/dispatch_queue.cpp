#include "search/memetic/founders/dispatch_queue.hpp"

#include <utility>

namespace isleplan::memetic {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// A moment before which `loser` surely stays behind: the next bend of either leeway, or where their slopes lead, less
/// a tick for rounding.
double lead_holds_until(Leeway winner, Leeway loser, double now) {
    const auto bend = [&](Leeway one) { return one.due - one.floor > now ? one.due - one.floor : never; };
    const auto fall = [&](Leeway one) { return bend(one) < never ? 1 / one.weight : 0; };
    const double gain = fall(loser) - fall(winner);
    const double crossing = gain > 0 ? now + (loser.at(now) - winner.at(now)) / gain - 1 : never;
    return std::min({bend(winner), bend(loser), crossing});
}

}  // namespace

void DispatchQueue::add(const Entry& entry) {
    if (vacant_.empty()) grow();
    const int place = vacant_.back();
    vacant_.pop_back();
    entries_[place] = entry;
    set_leaf(place, place);
}

void DispatchQueue::grow() {
    const auto taken = static_cast<int>(entries_.size());
    entries_.resize(std::max(1, 2 * taken));
    matches_.assign(2 * entries_.size(), {});
    for (int place = 0; place < taken; ++place) set_leaf(place, place);
    for (auto place = static_cast<int>(entries_.size()); place-- > taken;) vacant_.push_back(place);
}

/// The matches above it are played again when the next entry is taken.
void DispatchQueue::set_leaf(int place, int winner) {
    std::size_t match = entries_.size() + place;
    matches_[match].winner = winner;
    for (match /= 2; match > 0 && matches_[match].holds_until > -never; match /= 2)
        matches_[match].holds_until = -never;
}

void DispatchQueue::replay(std::size_t match) {
    if (matches_[match].holds_until > now_) return;
    replay(2 * match);
    replay(2 * match + 1);
    int winner = matches_[2 * match].winner;
    int loser = matches_[2 * match + 1].winner;
    double holds_until = std::min(matches_[2 * match].holds_until, matches_[2 * match + 1].holds_until);
    if (winner == none) std::swap(winner, loser);
    if (loser != none) {
        const auto rank = [&](int place) { return std::pair(entries_[place].leeway.at(now_), entries_[place].mode); };
        if (rank(loser) < rank(winner)) std::swap(winner, loser);
        holds_until = std::min(holds_until, lead_holds_until(entries_[winner].leeway, entries_[loser].leeway, now_));
    }
    matches_[match] = {winner, holds_until};
}

/// Opens the subtrees whose winners the winner of `match` has beaten.
void DispatchQueue::open_beaten(std::size_t match) {
    while (match < entries_.size()) {
        match = 2 * match + (matches_[2 * match].winner == matches_[match].winner ? 0 : 1);
        if (matches_[match ^ 1U].winner != none) open_.push_back(match ^ 1U);
    }
}

}  // namespace isleplan::memetic
