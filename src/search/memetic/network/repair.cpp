#include "search/memetic/network/repair.hpp"

namespace isleplan::memetic::network {

bool Repair::attempt(Ruin& ruin, const Acceptance& acceptance) {
    std::erase_if(ruin, [&](const Removal& removal) { return network_.rules().is_fixed(removal.operation); });
    if (ruin.empty()) return false;
    effort_.spend(steps::network_change * std::ssize(ruin));
    const Cost limit = costs_.cost() + acceptance.worsening;
    network_.begin_trial();
    take_out(ruin);
    bool is_good = true;
    for (std::size_t at = 0; at < ruin.size() && is_good; ++at) {
        if (ruin[at].fate != Fate::leaves) is_good = put_back(ruin[at], vacated_[at], limit + acceptance.leeway);
    }
    is_good = is_good && has_changed(ruin);
    if (is_good) network_.refresh_times();
    is_good = is_good && network_.keeps_fixed_starts() && costs_.cost() <= limit && costs_.score() <= acceptance.worst;
    is_good ? network_.accept_trial() : network_.reject_trial();
    return is_good;
}

void Repair::take_out(const Ruin& ruin) {
    const OperationId first = ruin.front().operation;
    centre_ = network_.start(network_.holds(first) ? first : network_.first(in_route, network_.problem().part(first)));
    former_.clear();
    for (const Removal& removal : ruin) former_.push_back(network_.place(removal.operation));
    vacated_.assign(ruin.size(), {});
    for (std::size_t at = ruin.size(); at-- > 0;) {
        const OperationId operation = ruin[at].operation;
        if (ruin[at].fate == Fate::enters) {
            network_.plan(operation);
            continue;
        }
        vacated_[at] = network_.unassign(operation);
        if (ruin[at].fate != Fate::leaves) continue;
        network_.lift(operation);
        network_.skip(operation);
    }
}

bool Repair::put_back(const Removal& removal, const Place& vacated, Cost limit) {
    find_route_gaps(removal.operation);
    draw_modes(removal);
    network_.refresh_times();
    const Cost room = limit - costs_.cost() + costs_.cost_of_work(network_.mode(removal.operation).duration);
    if (room < 0) return false;
    network_.refresh_deadlines();
    const Place banned = removal.fate == Fate::moves ? vacated : Place{};
    const Place place = costs_.cheapest({modes_, route_gaps_, vacated_, banned, centre_, room});
    if (place.mode != nullptr) network_.assign(place);
    return place.mode != nullptr;
}

/// An operation that has a choice is lifted, so that its present place does not hold up the rest of its route.
void Repair::find_route_gaps(OperationId operation) {
    const Problem& problem = network_.problem();
    if (network_.is_routed(operation)) {
        const Gap own{network_.previous(in_route, operation), network_.next(in_route, operation)};
        route_gaps_.assign(1, own);
        if ((own.before == none || problem.must_precede(own.before, operation)) &&
            (own.after == none || problem.must_precede(operation, own.after)))
            return;
        network_.lift(operation);
    }
    Gap gap{none, network_.first(in_route, problem.part(operation))};
    route_gaps_.assign(1, gap);
    while (gap.after != none && !problem.must_precede(operation, gap.after)) {
        if (problem.must_precede(gap.after, operation)) route_gaps_.clear();
        gap = {gap.after, network_.next(in_route, gap.after)};
        route_gaps_.push_back(gap);
        effort_.spend(steps::route_gap);
    }
}

/// Where there are many, the quickest are always tried, and of the others a sample that thins out.
void Repair::draw_modes(const Removal& removal) {
    constexpr int always_tried = 12;
    constexpr int thinning = 4;
    const std::span<const StaffedMode> all = network_.rules().modes(removal.operation);
    const std::span<const Mode> allowed = removal.modes_in(network_.problem());
    modes_.clear();
    for (std::size_t at = 0; at < all.size(); ++at) {
        if (all[at].machine < allowed.front().machine || all[at].machine > allowed.back().machine) continue;
        modes_.push_back(&all[at]);
        if (modes_.size() >= always_tried) at += random_.below(1 + at / thinning);
    }
    effort_.spend(steps::walk * std::ssize(modes_));
}

bool Repair::has_changed(const Ruin& ruin) const {
    return !std::ranges::equal(ruin, former_, {}, [&](const Removal& one) { return network_.place(one.operation); });
}

}  // namespace isleplan::memetic::network
