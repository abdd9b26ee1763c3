#include "search/memetic/anneal/repair.hpp"

namespace isleplan::memetic {

bool Repair::attempt(const Ruin& ruin, const Acceptance& acceptance) {
    effort_.spend(steps::removal * std::ssize(ruin));
    const Cost limit = costs_.cost() + acceptance.worsening;
    graph_.begin_trial();
    costs_.begin_repair(ruin);
    Time work_to_come = take_out(ruin);

    std::size_t unmoved = 0;
    std::size_t returned = 0;
    for (; returned < ruin.size(); ++returned) {
        const Removal& removal = ruin[returned];
        if (removal.fate == Fate::leaves) continue;
        work_to_come -= least_duration(removal);
        find_route_gaps(removal.operation);
        const Cost room = limit + acceptance.leeway - costs_.cost() - costs_.cost_of_work(work_to_come);
        const Place banned = removal.fate == Fate::moves ? vacated_[returned] : Place{};
        const Insertion insertion = removal.follows
                                        ? cheapest_behind(removal.modes.front(), *removal.follows)
                                        : costs_.cheapest({std::span(ruin).subspan(returned), route_gaps_, banned, room,
                                                           std::span(flows_).subspan(returned)});
        if (insertion.mode == nullptr) break;
        if (unmoved == returned && insertion.place() == vacated_[returned]) {
            if (returned + 1 == ruin.size()) break;  // Nothing would change.
            ++unmoved;
        }
        graph_.insert(insertion.place());
        refresh(ruin);
    }
    const bool accepted = returned == ruin.size() && graph_.keeps_fixed_starts() && costs_.cost() <= limit &&
                          costs_.score() <= acceptance.worst;
    accepted ? graph_.accept_trial() : undo(ruin, unmoved, returned);
    costs_.end_repair(accepted);
    return accepted;
}

void Repair::refresh(const Ruin& ruin) {
    graph_.refresh();
    costs_.follow_refresh(ruin);
}

/// Returns the least work that putting the operations back will add.
Time Repair::take_out(const Ruin& ruin) {
    vacated_.resize(ruin.size());
    flows_.resize(ruin.size());
    for (std::size_t at = 0; at < ruin.size(); ++at) flows_[at] = flow(ruin[at]);
    Time work = 0;
    for (std::size_t at = ruin.size(); at-- > 0;) {
        vacated_[at] = ruin[at].fate == Fate::enters ? Place{} : graph_.remove(ruin[at].operation);
        if (ruin[at].fate != Fate::leaves) work += least_duration(ruin[at]);
    }
    refresh(ruin);
    return work;
}

Time Repair::least_duration(const Removal& removal) const {
    return removal.modes.size() == 1 ? removal.modes.front().duration
                                     : graph_.problem().least_duration(removal.operation);
}

/// Where the timing varies, the arrival holds closed time that another place may not have.
Time Repair::flow(const Removal& removal) const {
    if (removal.fate == Fate::enters || graph_.timing().varies()) return least_duration(removal);
    const OperationId before = graph_.previous(in_route, removal.operation);
    const Time lag = before == none ? 0 : graph_.arrival(removal.operation).never_dry - graph_.mode(before).duration;
    return lag + graph_.mode(removal.operation).duration;
}

void Repair::find_route_gaps(OperationId operation) {
    const Problem& problem = graph_.problem();
    Gap gap = first_gap(graph_, in_route, problem.part(operation));
    route_gaps_.assign(1, gap);
    while (gap.after != none && !problem.must_precede(operation, gap.after)) {
        if (problem.must_precede(gap.after, operation)) route_gaps_.clear();
        gap = next_gap(graph_, in_route, gap);
        route_gaps_.push_back(gap);
        effort_.spend(steps::route_gap);
    }
}

/// The best insertion right behind `follows` on the machine. It has no cost limit, because a string that is only half
/// moved may cost much more than the finished move.
Insertion Repair::cheapest_behind(const Mode& mode, OperationId follows) const {
    const Gap machine{follows, graph_.follower(on_machine, mode.machine, follows)};
    Insertion best;
    for (const Gap route : route_gaps_) {
        if (!is_safe_from_cycles(graph_, machine, route)) continue;
        const Insertion insertion = Insertions(graph_, mode, route).into(machine);
        if (best.mode == nullptr || insertion.path < best.path) best = insertion;
    }
    effort_.spend(steps::fixed_insertion * std::ssize(route_gaps_));
    return best;
}

/// The first `unmoved` operations are back where they were, and those from `returned` on are out.
void Repair::undo(const Ruin& ruin, std::size_t unmoved, std::size_t returned) {
    while (returned > unmoved) {
        if (ruin[--returned].fate != Fate::leaves) graph_.remove(ruin[returned].operation);
    }
    for (const Place& place : std::span(vacated_).subspan(unmoved)) {
        if (place.mode != nullptr) graph_.insert(place);
    }
    graph_.reject_trial();
}

}  // namespace isleplan::memetic
