#include "search/memetic/local_search_settings.hpp"

#include <algorithm>
#include <cmath>

namespace isleplan::memetic {
namespace {

/// Annealing is at home among setups and free routes; tabu search, where there are neither.
bool suits_annealing(const Shop& shop) { return shop.has_setups() || shop.has_free_routes(); }

/// Whether a machine drawn at random would be clearly slower than the quickest, over all operations.
bool machines_differ(const Shop& shop, const Tuning& tuning) {
    double mean_work = 0;
    double least_work = 0;
    for (OperationId operation = 0; operation < shop.operation_count(); ++operation) {
        const std::span<const Mode> modes = shop.modes(operation);
        for (const Mode& mode : modes) {
            mean_work += static_cast<double>(mode.duration) / static_cast<double>(modes.size());
        }
        least_work += static_cast<double>(shop.least_duration(operation));
    }
    return mean_work > tuning.speed_spread * least_work;
}

double idle_share_of(const Graph& graph, Time best_makespan) {
    const double capacity = static_cast<double>(best_makespan + 1) * graph.shop().machine_count();
    return 1 - static_cast<double>(graph.work()) / capacity;
}

double draw_annealing_share(const Shop& shop, double idle_share, const Tuning& tuning, Random& random) {
    // Tabu search changes one machine at a time, and so misses the trades that save work.
    if (!suits_annealing(shop)) {
        return machines_differ(shop, tuning) && random.chance(tuning.speed_annealing_rate)
                   ? tuning.speed_annealing_share
                   : 0;
    }
    // On a lone machine every solution is one critical path, and only moving whole strings helps.
    if (shop.machine_count() == 1) return 1;
    // The more the machines idle, the more one critical path decides, which tabu search works on.
    const double mixed_rate =
        std::clamp(tuning.mixed_rate_per_idle * idle_share, tuning.least_mixed_rate, tuning.most_mixed_rate);
    return random.chance(mixed_rate) ? tuning.mixed_annealing_share : tuning.annealing_share;
}

/// The less the machines idle, the more the work must fall before the makespan can. After annealing it already has.
int draw_work_weight(const Shop& shop, double idle_share, const Tuning& tuning, Random& random) {
    const double least_share = suits_annealing(shop) ? tuning.least_annealed_idle_share : tuning.least_idle_share;
    return static_cast<int>((1 << random.below(tuning.work_weight_levels)) / (2 * std::max(idle_share, least_share)));
}

/// Most coolings are mild, so as to keep what the parents gave, and a few are hot.
Cooling draw_cooling(const Shop& shop, const Tuning& tuning, Random& random) {
    const double draw = random.below(1024) / 1024.0;
    const double scale = (shop.machine_count() == 1 ? tuning.lone_machine_heat : 1) / std::sqrt(shop.operation_count());
    return {scale * (tuning.least_heat + (tuning.most_heat - tuning.least_heat) * draw * draw),
            scale * tuning.last_temperature};
}

/// A longer run earns longer local searches. Annealing gains more from them than tabu search does.
double offspring_steps(const Shop& shop, std::int64_t generation, const Tuning& tuning) {
    const double size = shop.operation_count() + tuning.size_offset;
    const auto age = static_cast<double>(generation);
    const double earned = size * (suits_annealing(shop) ? size * size * (1 + age) / tuning.annealing_divisor
                                                        : tuning.tabu_steps * (1 + age / tuning.tabu_doubling));
    const auto quick =
        tuning.first_steps * static_cast<double>(std::int64_t{1} << (2 * std::min<std::int64_t>(generation, 20)));
    return std::min(size * std::min(quick, earned), tuning.most_steps);
}

}  // namespace

LocalSearchSettings draw_local_search(const Graph& offspring, std::int64_t generation, Time best_makespan,
                                      const Tuning& tuning, Random& random) {
    const Shop& shop = offspring.shop();
    const double idle_share = idle_share_of(offspring, best_makespan);
    const double all_steps = offspring_steps(shop, generation, tuning);
    const double annealing_steps = all_steps * draw_annealing_share(shop, idle_share, tuning, random);
    return {.annealing_steps = static_cast<std::int64_t>(annealing_steps),
            .cooling = draw_cooling(shop, tuning, random),
            .tabu_steps = static_cast<std::int64_t>(all_steps - annealing_steps),
            .work_weight = draw_work_weight(shop, idle_share, tuning, random)};
}

int spacing(const Shop& shop, std::int64_t generation, const Tuning& tuning) {
    std::int64_t era = tuning.first_era;
    for (; generation >= era; era *= 2) generation -= era;
    const double passed = static_cast<double>(generation) / static_cast<double>(era);
    const double share = tuning.widest_spacing + (tuning.narrowest_spacing - tuning.widest_spacing) * passed;
    return std::max(1, static_cast<int>(share * shop.operation_count()));
}

int default_population(const Instance& instance) { return instance.operation_count() <= 500 ? 8 : 4; }

int default_stall(const Instance& instance) { return std::clamp(3000 / instance.operation_count(), 3, 40); }

}  // namespace isleplan::memetic
