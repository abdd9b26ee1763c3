// The part of the network that counts the changes to an old plan.
#include <algorithm>
#include <limits>

#include "search/memetic/effort.hpp"
#include "search/memetic/network/network.hpp"

namespace isleplan::memetic::network {

void Network::set_change(OperationId operation, std::int32_t reasons) {
    if (reasons == change_[operation]) return;
    totals_.changes += static_cast<int>(reasons != 0) - static_cast<int>(change_[operation] != 0);
    old_numbers_.keep(change_[operation]) = reasons;
}

/// An operation that is unassigned is no change yet.
void Network::note_new_mode(OperationId operation) {
    const OldPlace& old = rules_.old_place(operation);
    if (!old.is_planned()) return;
    const bool has_moved =
        holds(operation) && (machine(operation) != old.machine || old.loses_worker(worker(operation)));
    set_change(operation, node_[operation].mode == nullptr || has_moved ? is_elsewhere : 0);
    if (old.machine >= 0) stale_lines_.emplace_back(on_machine, old.machine);
    if (old.worker >= 0) stale_lines_.emplace_back(with_worker, old.worker);
}

void Network::count_overtaking() {
    std::ranges::sort(stale_lines_);
    stale_lines_.erase(std::unique(stale_lines_.begin(), stale_lines_.end()), stale_lines_.end());
    for (const auto& [axis, line] : stale_lines_) {
        const std::int32_t reason = 1 << axis;
        int first_rank = std::numeric_limits<int>::max();
        for (OperationId one = last(axis, line); one != none; one = previous(axis, one), steps_ += steps::walk) {
            const int rank = rules_.old_rank_in(axis, line, one);
            if (rank == none) continue;
            set_change(one, rank > first_rank ? change_[one] | reason : change_[one] & ~reason);
            first_rank = std::min(first_rank, rank);
        }
    }
    stale_lines_.clear();
}

}  // namespace isleplan::memetic::network
