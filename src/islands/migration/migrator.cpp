#include "islands/migration/migrator.hpp"

#include <algorithm>
#include <utility>

namespace isleplan {
namespace {

/// Half an epoch or half a control round is long enough that the receiver seldom has to wait for the message.
int migration_delay(int interval, int round_generations) { return (std::min(interval, round_generations) + 1) / 2; }

}  // namespace

Migrator::Migrator(const Ranks& ranks, const EvolutionSettings& settings, RankState& state)
    : settings_(settings),
      first_island_(state.layout.islands_of(ranks.rank()).first),
      delay_(migration_delay(settings.migration.interval, state.start.round_generations)),
      traffic_(std::move(state.traffic)),
      inbound_(std::move(state.inbound)),
      open_edges_(settings),
      exchange_(ranks, state.layout, settings, std::move(state.in_flight)) {}

void Migrator::after_generation(Island& island) {
    if (!island.best_senders.empty()) credit_best_senders(island, links_to(island));
    const int interval = settings_.migration.interval;
    if (island.generation > 0 && island.generation % interval == 0) emigrate(island, island.generation / interval);
}

void Migrator::emigrate(const Island& island, std::int64_t epoch) {
    std::vector<std::int64_t>& sent = traffic_of(island).sent;
    if (sent.empty()) return;
    MigrantBatch batch{epoch, island.index,
                       choose_emigrants(island, settings_.migration_of(island.index), settings_.seed)};
    const std::span outbound(std::ranges::lower_bound(settings_.edges, island.index, {}, &Edge::from), sent.size());
    std::vector<int> receivers;
    for (std::size_t place = 0; place < outbound.size(); ++place) {
        if (!open_edges_.carries(outbound[place], epoch)) continue;
        sent[place] += std::ssize(batch.migrants);
        receivers.push_back(outbound[place].to);
    }
    exchange_.enqueue(std::move(batch), receivers);
}

bool Migrator::receive(std::span<Island> islands, std::int64_t generation, const Halt& halt, const Await& await) {
    exchange_.poll();
    const int interval = settings_.migration.interval;
    const std::int64_t sent_at = generation - delay_;
    if (sent_at <= 0 || sent_at % interval != 0) return true;
    const std::int64_t epoch = sent_at / interval;

    for (Island& island : islands) {
        std::int64_t& received = traffic_of(island).epochs_received;
        if (received >= epoch) continue;
        if (halt() || !gather_arrivals(island, epoch, await)) return false;
        take_in(island, arrivals_, settings_.migration_of(island.index), settings_.seed);
        received = epoch;
    }
    exchange_.forget_through(epoch);
    open_edges_.forget_through(epoch);
    return true;
}

bool Migrator::gather_arrivals(const Island& island, std::int64_t epoch, const Await& await) {
    arrivals_.clear();
    for (Link& link : links_to(island)) {
        if (!open_edges_.carries(link.edge, epoch)) continue;
        const auto arrived = [&] { return exchange_.arrived(epoch, link.edge.from); };
        if (arrived() == nullptr && !await([&] { return arrived() != nullptr; })) return false;
        for (const Individual& migrant : arrived()->migrants) arrivals_.push_back({&migrant, &link});
    }
    return true;
}

std::span<Link> Migrator::links_to(const Island& island) {
    const auto receiver = [](const Link& link) { return link.edge.to; };
    return {std::ranges::lower_bound(inbound_, island.index, {}, receiver),
            std::ranges::upper_bound(inbound_, island.index, {}, receiver)};
}

void Migrator::save_to(RankState& state) const {
    state.traffic = traffic_;
    state.inbound = inbound_;
    state.in_flight = exchange_.all_arrived();
}

}  // namespace isleplan
