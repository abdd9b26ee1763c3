#include "islands/state/rank_state.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <stdexcept>
#include <utility>

#include "islands/control/rounds.hpp"
#include "islands/control/stopping.hpp"
#include "islands/mpi/layout.hpp"
#include "islands/state/trace.hpp"

namespace isleplan {
namespace {

std::pair<std::int64_t, std::int64_t> slowest_and_fastest(const RunState& state) {
    const auto [slowest, fastest] = std::ranges::minmax_element(state.islands, {}, &Island::generation);
    return {slowest->generation, fastest->generation};
}

/// The neighbours that have yet to take a voyage in, in order.
std::vector<int> awaiting(const RunState& state, const Voyage& voyage) {
    const auto source = [](const Link& link) { return link.edge.from; };
    std::vector<int> islands;
    for (auto link = std::ranges::lower_bound(state.links, voyage.source, {}, source);
         link != state.links.end() && link->edge.from == voyage.source; ++link) {
        if (state.epochs_received[link->edge.to] < voyage.epoch) islands.push_back(link->edge.to);
    }
    return islands;
}

template <typename Element>
std::vector<Element> take_all(std::vector<Share>& shares, std::vector<Element> Share::*part) {
    std::vector<Element> all;
    for (Share& share : shares) std::ranges::move(share.*part, std::back_inserter(all));
    return all;
}

void join_migration(RunState& state, std::vector<Share>& shares) {
    const std::vector<Traffic> traffic = take_all(shares, &Share::traffic);
    for (const Traffic& island : traffic) state.epochs_received.push_back(island.epochs_received);

    state.links = take_all(shares, &Share::inbound);
    std::ranges::sort(state.links, {}, &Link::edge);
    for (Link& link : state.links) link.sent = traffic[link.edge.from].sent;

    std::map<std::pair<std::int64_t, int>, Voyage> voyages;  // Several ranks may hold the same one.
    for (Voyage& voyage : take_all(shares, &Share::in_flight)) {
        if (!awaiting(state, voyage).empty()) voyages[{voyage.epoch, voyage.source}] = std::move(voyage);
    }
    for (auto& [key, voyage] : voyages) state.in_flight.push_back(std::move(voyage));
}

void join_trace(RunState& state, std::vector<Sample> samples) {
    const auto [slowest, fastest] = slowest_and_fastest(state);
    const std::int64_t stride = trace_stride(fastest, static_cast<int>(state.islands.size()));
    std::ranges::sort(samples, {}, [](const Sample& sample) { return std::pair(sample.generation, sample.island); });
    for (const Sample& sample : samples) {
        if (sample.generation % stride != 0 && slowest != fastest) continue;
        (sample.generation <= slowest ? state.trace : state.samples_ahead).push_back(sample);
    }
}

void join_tallies(RunState& state, const std::vector<Tally>& tallies) {
    std::map<std::int64_t, Tally> sums;
    for (const Tally& tally : tallies) {
        if (tally.generation < 0) continue;
        const auto [sum, is_first] = sums.emplace(tally.generation, tally);
        if (!is_first) add_tally(sum->second, tally);
    }
    const std::int64_t slowest = slowest_and_fastest(state).first;
    for (const auto& [generation, sum] : sums) {
        if (generation <= slowest) note_improvement(state.improvements, sum);
        if (generation >= oldest_open_round(slowest, state.round_generations)) state.tallies.push_back(sum);
    }
}

Individual best_of(const RunState& state, const std::vector<Individual>& unfinished_bests) {
    const Individual* best = nullptr;
    const auto consider = [&](const Individual& other) {
        if (best == nullptr || other.makespan < best->makespan) best = &other;
    };
    if (!state.improvements.empty()) consider(state.islands[state.improvements.back().island].best);
    for (const Island& island : state.islands) {
        if (island.generation >= 0) consider(island.best);
    }
    // A counted stop must give the unbroken run's result, whatever an interrupted generation once found.
    if (state.stop == Stop::time || state.stop == Stop::signal || state.stop == Stop::running) {
        std::ranges::for_each(unfinished_bests, consider);
    }
    if (best == nullptr) throw std::logic_error("the search was halted before it had any schedule");
    return *best;
}

}  // namespace

std::vector<Share> split_state(RunState state, int ranks) {
    const auto islands = static_cast<int>(state.islands.size());
    const auto [slowest, fastest] = slowest_and_fastest(state);
    std::vector<Share> shares(ranks);
    const auto share_of = [&](std::int64_t island) -> Share& { return shares[rank_of_island(island, ranks, islands)]; };

    for (const Voyage& voyage : state.in_flight) {
        const Share* last = nullptr;
        for (const int island : awaiting(state, voyage)) {
            if (std::exchange(last, &share_of(island)) != &share_of(island))
                share_of(island).in_flight.push_back(voyage);
        }
    }
    std::vector<std::int64_t> sent(islands);
    std::ranges::sort(state.links, {}, [](const Link& link) { return std::pair(link.edge.to, link.edge.from); });
    for (const Link& link : state.links) {
        sent[link.edge.from] = link.sent;
        share_of(link.edge.to).inbound.push_back(link);
    }
    for (int index = 0; index < islands; ++index) {
        share_of(index).islands.push_back(std::move(state.islands[index]));
        share_of(index).traffic.push_back({sent[index], state.epochs_received[index]});
    }
    for (const Sample& sample : state.trace) share_of(sample.island).samples.push_back(sample);
    for (const Sample& sample : state.samples_ahead) share_of(sample.island).samples.push_back(sample);
    for (Share& share : shares) {
        share.outset = {slowest, fastest, state.seconds, state.round_generations};
        share.improvements = state.improvements;
    }
    shares[0].tallies = std::move(state.tallies);
    if (!state.best.priority.empty()) shares[0].unfinished_bests = {std::move(state.best)};
    return shares;
}

RunState join_shares(std::vector<Share> shares, Stop stop, double seconds) {
    RunState state;
    state.stop = stop;
    state.seconds = seconds;
    state.round_generations = shares[0].outset.round_generations;
    state.improvements = std::move(shares[0].improvements);
    state.islands = take_all(shares, &Share::islands);
    state.generations = std::max<std::int64_t>(slowest_and_fastest(state).first, 0);
    for (const Island& island : state.islands) state.evaluations += island.evaluations;
    for (const Share& share : shares) state.rank_times.push_back(share.time);
    join_migration(state, shares);
    join_trace(state, take_all(shares, &Share::samples));
    join_tallies(state, take_all(shares, &Share::tallies));
    state.best = best_of(state, take_all(shares, &Share::unfinished_bests));
    return state;
}

}  // namespace isleplan
