#include "search/memetic/local_search_settings.hpp"

#include <algorithm>
#include <cmath>

namespace isleplan::memetic {
namespace {

/// For each operation. They rise fourfold a generation at most, so that the first schedules come quickly.
constexpr int first_steps = 4'000;
/// For an offspring. It is a few seconds, so that a generation is short at every size.
constexpr double most_steps = 1e9;
constexpr double tabu_steps_per_pair = 300;

// Spacing, as a share of the operations, narrows through each era. Each era is twice as long as the one before.
constexpr double widest_spacing = 0.3;
constexpr double narrowest_spacing = 0.02;
constexpr int first_era = 20;

// Temperatures, times the root of the number of operations: a larger solution has finer differences to settle.
constexpr double least_heat = 0.8;
constexpr double most_heat = 4;
constexpr double last_temperature = 0.6;

/// Annealing is at home among setups and free routes; tabu search, where there are neither.
bool suits_annealing(const Shop& shop) { return shop.has_setups() || shop.has_free_routes(); }

/// Whether a machine drawn at random would be a tenth slower than the quickest, over all operations.
bool machines_differ(const Shop& shop) {
    double mean_work = 0;
    double least_work = 0;
    for (OperationId operation = 0; operation < shop.operation_count(); ++operation) {
        const std::span<const Mode> modes = shop.modes(operation);
        for (const Mode& mode : modes) {
            mean_work += static_cast<double>(mode.duration) / static_cast<double>(modes.size());
        }
        least_work += static_cast<double>(shop.least_duration(operation));
    }
    return mean_work > 1.1 * least_work;
}

double idle_share_of(const Graph& graph, Time best_makespan) {
    const double capacity = static_cast<double>(best_makespan + 1) * graph.shop().machine_count();
    return 1 - static_cast<double>(graph.work()) / capacity;
}

double draw_annealing_share(const Shop& shop, double idle_share, Random& random) {
    // Tabu search changes one machine at a time, and so misses the trades that save work.
    if (!suits_annealing(shop)) return machines_differ(shop) && random.chance(0.3) ? 0.8 : 0;
    // On a lone machine every solution is one critical path, and only moving whole strings helps.
    if (shop.machine_count() == 1) return 1;
    // The more the machines idle, the more one critical path decides, which tabu search works on.
    return random.chance(std::clamp(3 * idle_share, 0.1, 0.75)) ? 0.5 : 0.95;
}

/// The less the machines idle, the more the work must fall before the makespan can. After annealing it already has.
int draw_work_weight(const Shop& shop, double idle_share, Random& random) {
    const double least_share = suits_annealing(shop) ? 1.0 / 6 : 1.0 / 64;
    return static_cast<int>((1 << random.below(3)) / (2 * std::max(idle_share, least_share)));
}

/// Mostly mild, so as to keep what the parents gave, and now and then hot.
Cooling draw_cooling(const Shop& shop, Random& random) {
    const double draw = random.below(1024) / 1024.0;
    const double scale = (shop.machine_count() == 1 ? 2.5 : 1) / std::sqrt(shop.operation_count());
    return {scale * (least_heat + (most_heat - least_heat) * draw * draw), scale * last_temperature};
}

/// A longer run earns longer local searches. Annealing gains more from them than tabu search does.
double steps(const Shop& shop, std::int64_t generation) {
    const double size = shop.operation_count() + 20;
    const auto age = static_cast<double>(generation);
    const double earned =
        size * (suits_annealing(shop) ? size * size * (1 + age) / 200 : tabu_steps_per_pair * (1 + age / 40));
    const auto quick = static_cast<double>(std::int64_t{first_steps} << (2 * std::min<std::int64_t>(generation, 20)));
    return std::min(size * std::min(quick, earned), most_steps);
}

}  // namespace

LocalSearchSettings draw_local_search(const Graph& offspring, std::int64_t generation, Time best_makespan,
                                      Random& random) {
    const Shop& shop = offspring.shop();
    const double idle_share = idle_share_of(offspring, best_makespan);
    const double all_steps = steps(shop, generation);
    const double annealing_steps = all_steps * draw_annealing_share(shop, idle_share, random);
    return {.annealing_steps = static_cast<std::int64_t>(annealing_steps),
            .cooling = draw_cooling(shop, random),
            .tabu_steps = static_cast<std::int64_t>(all_steps - annealing_steps),
            .work_weight = draw_work_weight(shop, idle_share, random)};
}

int spacing(const Shop& shop, std::int64_t generation) {
    std::int64_t era = first_era;
    for (; generation >= era; era *= 2) generation -= era;
    const double passed = static_cast<double>(generation) / static_cast<double>(era);
    const double share = widest_spacing + (narrowest_spacing - widest_spacing) * passed;
    return std::max(1, static_cast<int>(share * shop.operation_count()));
}

int default_population(const Instance& instance) { return instance.operation_count() <= 500 ? 8 : 4; }

int default_stall(const Instance& instance) { return std::clamp(3000 / instance.operation_count(), 3, 40); }

}  // namespace isleplan::memetic
