#include "islands/migration/migration.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

#include "model/random.hpp"

namespace isleplan {
namespace {

/// In a random stream's key, these take the place of an offspring's number, which never gets so large.
enum class Draw : std::uint64_t { emigrants = std::uint64_t{1} << 62U, replacement };

Random stream(std::uint64_t seed, const Island& island, Draw draw) {
    return {seed, static_cast<std::uint64_t>(island.index), static_cast<std::uint64_t>(island.generation),
            static_cast<std::uint64_t>(draw)};
}

/// A resident's score and place, which order a population with no ties.
using Standing = std::pair<Score, std::size_t>;

std::vector<Standing> standings(const Island& island) {
    std::vector<Standing> all(island.population.size());
    for (std::size_t place = 0; place < all.size(); ++place) all[place] = {island.population[place].score, place};
    return all;
}

template <typename Order>
void keep_first(std::vector<Standing>& all, std::size_t count, Order order) {
    std::partial_sort(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(count), all.end(), order);
    all.resize(count);
}

void keep_random(std::vector<Standing>& all, std::size_t count, Random random) {
    for (std::size_t kept = 0; kept < count; ++kept) std::swap(all[kept], all[random.between(kept, all.size() - 1)]);
    all.resize(count);
}

std::vector<Standing> choose_replaced(const Island& island, std::size_t count, Replacement rule, std::uint64_t seed) {
    std::vector<Standing> replaced = standings(island);
    replaced.erase(std::ranges::min_element(replaced));
    if (rule == Replacement::worst) {
        keep_first(replaced, count, std::greater{});
    } else {
        keep_random(replaced, count, stream(seed, island, Draw::replacement));
    }
    return replaced;
}

std::vector<Arrival> choose_accepted(const Island& island, std::span<Arrival> arrivals) {
    // Migrants of one source lie in one vector, so their addresses keep the order in which they were sent.
    std::ranges::sort(arrivals, {}, [](const Arrival& arrival) {
        return std::tuple(arrival.migrant->score, arrival.link->edge.from, arrival.migrant);
    });
    std::vector<Arrival> accepted;
    for (const Arrival& arrival : arrivals) {
        if (accepted.size() == island.population.size() / 2) break;
        const auto same = [&](const Individual& other) { return are_copies(other, *arrival.migrant); };
        if (std::ranges::any_of(island.population, same)) continue;
        if (std::ranges::any_of(accepted, [&](const Arrival& earlier) { return same(*earlier.migrant); })) continue;
        accepted.push_back(arrival);
    }
    return accepted;
}

}  // namespace

std::vector<Individual> choose_emigrants(const Island& island, const MigrationSettings& settings, std::uint64_t seed) {
    std::vector<Standing> chosen = standings(island);
    const std::size_t count = std::min(static_cast<std::size_t>(settings.migrants), chosen.size());
    if (settings.emigrants == Emigrants::best) {
        keep_first(chosen, count, std::less{});
    } else {
        keep_random(chosen, count, stream(seed, island, Draw::emigrants));
    }
    std::vector<Individual> emigrants;
    emigrants.reserve(count);
    for (const auto& [score, place] : chosen) emigrants.push_back(island.population[place]);
    return emigrants;
}

void credit_best_senders(Island& island, std::span<Link> inbound) {
    for (Link& link : inbound) {
        if (std::ranges::count(island.best_senders, link.edge.from) > 0) ++link.led_to_best;
    }
    island.best_senders.clear();
}

void take_in(Island& island, std::span<Arrival> arrivals, const MigrationSettings& settings, std::uint64_t seed) {
    const std::vector<Arrival> accepted = choose_accepted(island, arrivals);
    if (accepted.empty()) return;
    const std::vector<Standing> replaced = choose_replaced(island, accepted.size(), settings.replacement, seed);
    for (std::size_t next = 0; next < accepted.size(); ++next) {
        const auto [migrant, link] = accepted[next];
        Individual& resident = island.population[replaced[next].second] = *migrant;
        resident.sender = link->edge.from;
        ++link->accepted;
        if (migrant->score < island.best.score) {
            island.best = resident;
            ++link->improved;
            ++link->led_to_best;
        }
    }
}

}  // namespace isleplan
