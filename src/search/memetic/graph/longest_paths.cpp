#include "search/memetic/graph/longest_paths.hpp"

#include <utility>

namespace isleplan::memetic {

// Busy machines have no gaps, while parts wait between them. So a change runs along its machine, and seldom spills over
// into a route.
int LongestPaths::ripple(const LongestPaths& opposite, int most_visits) {
    make_room(most_visits + length_.size());
    OperationId* next = suspects_.data();
    OperationId* end = next + suspect_count_;
    if (const std::size_t most = log_count_ + most_visits + length_.size(); most > log_.size())
        log_.resize(most + most_visits);
    Retimed* log = log_.data() + log_count_;
    int visits = 0;
    for (; next != end && visits <= most_visits; ++next) {
        for (OperationId operation = *next; operation != none;) {
            ++visits;
            const Time now = recomputed(operation);
            const Time before = std::exchange(length_[operation], now);
            if (now == before) break;
            *log++ = {operation, before};
            const Arcs& onward = opposite.arcs(operation);
            const OperationId aside = onward.other[in_route];
            const bool binds = std::max(before, now) + onward.length[in_route] >= length_[aside];
            *end = aside;
            end += static_cast<int>(binds) & static_cast<int>(aside != none);
            operation = onward.other[on_machine];
        }
    }
    suspect_count_ = std::shift_left(suspects_.data(), end, next - suspects_.data()) - suspects_.data();
    if (is_marked_) log_count_ = log - log_.data();
    return visits;
}

void LongestPaths::grow(std::size_t more) {
    suspect_room_ = 2 * (suspect_count_ + more);
    suspects_.resize(suspect_room_);
}

void LongestPaths::go_back() {
    if (log_before_sweep_) std::swap(length_, before_sweep_);
    for (std::size_t at = log_before_sweep_.value_or(log_count_); at-- > 0;) length_[log_[at].operation] = log_[at].was;
    suspect_count_ = 0;
    drop_mark();
}

}  // namespace isleplan::memetic
