// A trade is sought by the loads of the machines alone, which is far cheaper than timing it.
#include <algorithm>
#include <array>

#include "search/memetic/anneal/ruin.hpp"
#include "search/memetic/anneal/ruin_cluster.hpp"

namespace isleplan::memetic {
namespace {

/// The most transfers from a machine that are looked at.
constexpr std::size_t shortlist_capacity = 64;

constexpr int longest_chain = 4;
constexpr int most_chains = 6;
/// The draws that may go into the first link of a chain.
constexpr int first_draws = 4;

/// Some of a machine's transfers.
class Shortlist {
public:
    /// Adds `transfer` if both conditions hold. It avoids a branch, which the processor could not predict.
    void add_if(bool one, bool other, const Transfer& transfer) {
        transfers_[count_] = &transfer;
        count_ += static_cast<std::size_t>(one) & static_cast<std::size_t>(other);
    }
    /// Returns a random one, or null if there are none.
    [[nodiscard]] const Transfer* any(Random& random) const {
        return count_ == 0 ? nullptr : transfers_[random.below(count_)];
    }

private:
    std::array<const Transfer*, shortlist_capacity> transfers_;
    std::size_t count_ = 0;
};

/// Work that fills a machine's idle time may well shorten the makespan.
Time mean_idle_time(const Graph& graph) {
    return graph.mean_open_time() - graph.work() / graph.problem().machine_count();
}

class Trade {
public:
    Trade(RuinContext& context, Ruin& ruin)
        : context_(context),
          graph_(context.graph),
          ruin_(ruin),
          origin_(context.random.below(graph_.problem().machine_count())),
          latest_end_(graph_.makespan() + context.limits.makespan),
          spare_work_(context.limits.work + mean_idle_time(graph_)) {}

    /// Whether a chain was found that overloads no machine. No machine receives twice, so no operation repeats.
    bool grow() {
        const Transfer* link = first_link();
        if (link != nullptr) freed_at_origin_ = link->leaving;
        while (link != nullptr && !receives(link->target)) {
            ruin_.push_back({link->to->operation, {link->to, 1}});
            spare_work_ -= link->added_work();
            if (overload(*link) <= 0) return true;
            link = next_link(*link);
        }
        return false;
    }

private:
    [[nodiscard]] Time overload(const Transfer& transfer) const {
        const Time freed = transfer.target == origin_ ? freed_at_origin_ : 0;
        return graph_.load(transfer.target) - freed + transfer.arriving -
               graph_.open_time(transfer.target, latest_end_);
    }

    [[nodiscard]] bool receives(MachineId machine) const {
        return std::ranges::any_of(ruin_, [&](const Removal& link) { return link.modes.front().machine == machine; });
    }

    const Transfer* first_link() {
        context_.effort.spend(steps::first_link);
        const std::span<const Transfer> transfers = context_.transfers->from(origin_);
        for (int draws = 0; draws < first_draws && !transfers.empty(); ++draws) {
            const Transfer& transfer = transfers[context_.random.below(transfers.size())];
            if (transfer.added_work() <= spare_work_) return &transfer;
        }
        return nullptr;
    }

    /// A transfer that makes room for `last`: if possible, one that itself needs no room to be made.
    const Transfer* next_link(const Transfer& last) {
        const Time needed = overload(last);
        Shortlist closing;
        Shortlist open;
        std::size_t seen = 0;
        for (const Transfer& transfer : context_.transfers->from(last.target)) {
            if (transfer.added_work() > spare_work_ || seen++ == shortlist_capacity) break;
            const bool makes_room = transfer.leaving >= needed;
            closing.add_if(makes_room, overload(transfer) <= 0, transfer);
            open.add_if(makes_room, transfer.target != origin_, transfer);
        }
        context_.effort.spend(steps::next_link + steps::transfer * static_cast<std::int64_t>(seen));
        if (const Transfer* link = closing.any(context_.random)) return link;
        return std::ssize(ruin_) + 1 < longest_chain ? open.any(context_.random) : nullptr;
    }

    RuinContext& context_;
    const Graph& graph_;
    Ruin& ruin_;
    MachineId origin_;
    Time latest_end_;
    Time spare_work_;
    Time freed_at_origin_ = 0;
};

}  // namespace

void ruin_trade(RuinContext& context, Ruin& ruin) {
    for (int left = most_chains; left > 0; --left) {
        if (Trade(context, ruin).grow()) {
            return add_neighbours_and_shuffle(context, ruin, context.random.between(0, 1));
        }
        ruin.clear();
    }
}

}  // namespace isleplan::memetic
