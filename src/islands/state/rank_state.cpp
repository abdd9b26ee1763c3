#include "islands/state/rank_state.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <stdexcept>
#include <utility>

#include "islands/state/totals.hpp"
#include "islands/state/trace.hpp"

namespace isleplan {
namespace {

std::pair<std::int64_t, std::int64_t> slowest_and_fastest(const RunState& state) {
    const auto [slowest, fastest] = std::ranges::minmax_element(state.islands, {}, &Island::generation);
    return {slowest->generation, fastest->generation};
}

/// The neighbours that have yet to take a batch in, in order.
std::vector<int> awaiting(const RunState& state, const MigrantBatch& batch) {
    const auto source = [](const Link& link) { return link.edge.from; };
    std::vector<int> islands;
    for (auto link = std::ranges::lower_bound(state.links, batch.source, {}, source);
         link != state.links.end() && link->edge.from == batch.source; ++link) {
        if (state.epochs_received[link->edge.to] < batch.epoch) islands.push_back(link->edge.to);
    }
    return islands;
}

template <typename Element>
std::vector<Element> take_all(std::vector<RankState>& rank_states, std::vector<Element> RankState::*part) {
    std::vector<Element> all;
    for (RankState& rank_state : rank_states) std::ranges::move(rank_state.*part, std::back_inserter(all));
    return all;
}

void join_migration(RunState& state, std::vector<RankState>& rank_states) {
    const std::vector<Traffic> traffic = take_all(rank_states, &RankState::traffic);
    for (const Traffic& island : traffic) state.epochs_received.push_back(island.epochs_received);

    state.links = take_all(rank_states, &RankState::inbound);
    std::ranges::sort(state.links, {}, &Link::edge);
    auto link = state.links.begin();
    for (const Traffic& island : traffic) {
        for (const std::int64_t sent : island.sent) (link++)->sent = sent;
    }

    std::map<std::pair<std::int64_t, int>, MigrantBatch> batches;  // Several ranks may hold the same one.
    for (MigrantBatch& batch : take_all(rank_states, &RankState::in_flight)) {
        if (!awaiting(state, batch).empty()) batches[{batch.epoch, batch.source}] = std::move(batch);
    }
    for (auto& [key, batch] : batches) state.in_flight.push_back(std::move(batch));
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

void join_totals(RunState& state, const std::vector<GenerationTotals>& round_totals) {
    std::map<std::int64_t, GenerationTotals> sums;
    for (const GenerationTotals& totals : round_totals) {
        if (totals.generation < 0) continue;
        const auto [sum, is_first] = sums.emplace(totals.generation, totals);
        if (!is_first) add_totals(sum->second, totals);
    }
    const std::int64_t slowest = slowest_and_fastest(state).first;
    for (const auto& [generation, sum] : sums) {
        if (generation <= slowest) note_improvement(state.improvements, sum);
        if (generation >= oldest_open_round(slowest, state.round_generations)) state.round_totals.push_back(sum);
    }
}

/// Only a halted run counts its unfinished generations: a resumed one repeats them, and must end like an unbroken one.
std::int64_t evaluations_of(const RunState& state, const std::vector<RankState>& rank_states) {
    std::int64_t evaluations = 0;
    for (const Island& island : state.islands) evaluations += island.evaluations;
    if (state.stop != Stop::time && state.stop != Stop::signal) return evaluations;
    for (const RankState& rank_state : rank_states) evaluations += rank_state.unfinished_evaluations;
    // A run that is halted again before it has repeated the earlier work keeps the earlier count.
    return std::max(evaluations, rank_states[0].start.evaluations);
}

Individual best_of(const RunState& state, const std::vector<Individual>& unfinished_bests) {
    const Individual* best = nullptr;
    const auto consider = [&](const Individual& other) {
        if (best == nullptr || other.score < best->score) best = &other;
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

std::vector<RankState> split_state(RunState state, const Layout& layout) {
    const auto islands = static_cast<int>(state.islands.size());
    const auto [slowest, fastest] = slowest_and_fastest(state);
    std::vector<RankState> rank_states(layout.ranks());
    const auto state_of = [&](std::int64_t island) -> RankState& { return rank_states[layout.rank_of(island)]; };

    for (const MigrantBatch& batch : state.in_flight) {
        const RankState* last = nullptr;
        for (const int island : awaiting(state, batch)) {
            if (std::exchange(last, &state_of(island)) != &state_of(island))
                state_of(island).in_flight.push_back(batch);
        }
    }
    std::vector<std::vector<std::int64_t>> sent(islands);
    std::ranges::sort(state.links, {}, [](const Link& link) { return std::pair(link.edge.to, link.edge.from); });
    for (const Link& link : state.links) {
        sent[link.edge.from].push_back(link.sent);
        state_of(link.edge.to).inbound.push_back(link);
    }
    for (int index = 0; index < islands; ++index) {
        state_of(index).islands.push_back(std::move(state.islands[index]));
        state_of(index).traffic.push_back({std::move(sent[index]), state.epochs_received[index]});
    }
    for (const Sample& sample : state.trace) state_of(sample.island).samples.push_back(sample);
    for (const Sample& sample : state.samples_ahead) state_of(sample.island).samples.push_back(sample);
    for (RankState& rank_state : rank_states) {
        rank_state.start = {slowest, fastest, state.evaluations, state.seconds, state.round_generations};
        rank_state.layout = layout;
        rank_state.improvements = state.improvements;
    }
    rank_states[0].round_totals = std::move(state.round_totals);
    if (!state.best.priority.empty()) rank_states[0].unfinished_bests = {std::move(state.best)};
    return rank_states;
}

RunState join_rank_states(std::vector<RankState> rank_states, Stop stop, double seconds) {
    RunState state;
    state.stop = stop;
    state.seconds = seconds;
    state.round_generations = rank_states[0].start.round_generations;
    state.improvements = std::move(rank_states[0].improvements);
    state.islands = take_all(rank_states, &RankState::islands);
    state.generations = std::max<std::int64_t>(slowest_and_fastest(state).first, 0);
    state.evaluations = evaluations_of(state, rank_states);
    for (const RankState& rank_state : rank_states) state.rank_times.push_back(rank_state.time);
    join_migration(state, rank_states);
    join_trace(state, take_all(rank_states, &RankState::samples));
    join_totals(state, take_all(rank_states, &RankState::round_totals));
    state.best = best_of(state, take_all(rank_states, &RankState::unfinished_bests));
    return state;
}

}  // namespace isleplan
