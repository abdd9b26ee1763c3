// Three cuts in a machine's sequence enclose two strings, which can change places without turning round. That joins
// the operation ahead of each cut to the one behind the next cut, in a circle. If the three joins save setups, one of
// them does so alone, which lets the search for them go one join at a time (Lin and Kernighan).
#include <algorithm>
#include <array>

#include "search/memetic/anneal/ruin.hpp"

namespace isleplan::memetic {
namespace {

/// The operations on each side of the first cut that are looked at.
constexpr int cut_reach = 60;
/// The first joins that are tried.
constexpr int most_joins = 3;

class StringSwap {
public:
    /// Cut c lies ahead of sequence[c], for c from 1; the sequence may begin and end with `none`.
    StringSwap(RuinContext& context, OperationId centre)
        : context_(context), graph_(context.graph), sequence_(context.sequence) {
        OperationId first = centre;
        for (int left = cut_reach; left > 0 && first != none; --left, ++centre_)
            first = graph_.previous(on_machine, first);
        sequence_.assign(1, first);
        while (std::ssize(sequence_) <= centre_ + cut_reach && (sequence_.size() == 1 || sequence_.back() != none)) {
            sequence_.push_back(graph_.follower(on_machine, graph_.mode(centre).machine, sequence_.back()));
        }
        cuts_ = static_cast<int>(sequence_.size()) - 1;
    }

    void find(Ruin& ruin) {
        const Time allowed = context_.limits.setups;
        int tries = most_joins;
        context_.effort.spend(steps::first_cut * cuts_);
        for (int left = cuts_, first = context_.random.between(1, cuts_); left > 0; --left, first = after(first)) {
            const Time first_join = change(first, centre_);
            if (first == centre_ || first_join > allowed / 3) continue;
            context_.effort.spend(steps::third_cut * cuts_);
            int found = 0;
            std::array<int, 3> chosen{};
            for (int third = after(centre_); third != first; third = after(third)) {
                if (first_join + change(centre_, third) + change(third, first) > allowed) continue;
                if (context_.random.below(++found) == 0) chosen = {first, centre_, third};
            }
            std::ranges::sort(chosen);
            if (found > 0 && keeps_precedences(chosen)) return move_shorter_string(chosen, ruin);
            if (--tries == 0) return;
        }
    }

private:
    [[nodiscard]] int after(int cut) const { return cut == cuts_ ? 1 : cut + 1; }

    /// The setup that is added by joining what is ahead of one cut to what is behind another.
    [[nodiscard]] Time change(int from_cut, int to_cut) const {
        return graph_.setup_between(sequence_[from_cut - 1], sequence_[to_cut]) - graph_.setup(sequence_[to_cut]);
    }

    [[nodiscard]] bool keeps_precedences(std::array<int, 3> cuts) const {
        const Problem& problem = graph_.problem();
        for (int early = cuts[1] - 1; early >= cuts[0]; --early) {
            context_.effort.spend(steps::precedence * (cuts[2] - cuts[1]));
            for (int late = cuts[1]; late < cuts[2]; ++late) {
                const bool of_one_part = problem.part(sequence_[early]) == problem.part(sequence_[late]);
                if (of_one_part && problem.must_precede(sequence_[early], sequence_[late])) return false;
            }
        }
        return true;
    }

    void move_shorter_string(std::array<int, 3> cuts, Ruin& ruin) const {
        const bool early_is_shorter = cuts[1] - cuts[0] < cuts[2] - cuts[1];
        const auto [begin, end, target] = early_is_shorter ? cuts : std::array{cuts[1], cuts[2], cuts[0]};
        for (int at = begin; at < end; ++at) {
            ruin.push_back(
                {sequence_[at], {&graph_.mode(sequence_[at]), 1}, sequence_[(at == begin ? target : at) - 1]});
        }
    }

    RuinContext& context_;
    const Graph& graph_;
    std::vector<OperationId>& sequence_;
    int centre_ = 0;
    int cuts_ = 0;
};

}  // namespace

void ruin_string(RuinContext& context, Ruin& ruin) { StringSwap(context, context.any_operation()).find(ruin); }

}  // namespace isleplan::memetic
