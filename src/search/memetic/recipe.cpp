#include "search/memetic/recipe.hpp"

#include <algorithm>
#include <cmath>

namespace isleplan::memetic {
namespace {

/// For each operation. They rise fourfold a generation at most, so that the first schedules come quickly.
constexpr int first_steps = 4'000;
/// For an offspring. It is a second or two, so that a generation is short at every size.
constexpr double most_steps = 1e9;
constexpr double tabu_steps_per_pair = 300;

// Spacing, as a share of the operations, narrows through each era. Each era is twice as long as the one before.
constexpr double widest_spacing = 0.3;
constexpr double narrowest_spacing = 0.02;
constexpr int first_era = 20;

// Temperatures, times the root of the number of operations: a larger plan has finer differences to settle.
constexpr double least_heat = 0.8;
constexpr double most_heat = 4;
constexpr double last_temperature = 0.6;

/// Annealing is at home among setups and free routes; tabu search, where there are neither.
bool suits_annealing(const Shop& shop) { return shop.has_setups() || shop.has_free_routes(); }

double draw_annealing_share(const Shop& shop, Random& random) {
    if (!suits_annealing(shop)) return 0;
    // On a lone machine every plan is one critical path, and only moving whole strings helps.
    if (shop.machine_count() == 1) return 1;
    return random.chance(0.25) ? 0.5 : 0.95;
}

/// The less the machines idle, the more the work must fall before the makespan can. After annealing it already has.
int draw_work_weight(const Graph& graph, Time best_makespan, Random& random) {
    const double capacity = static_cast<double>(best_makespan + 1) * graph.shop().machine_count();
    const double idle_share = 1 - static_cast<double>(graph.work()) / capacity;
    const double least_share = suits_annealing(graph.shop()) ? 1.0 / 6 : 1.0 / 64;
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
    const double earned = size * (suits_annealing(shop) ? size * (1 + age) / 4 : tabu_steps_per_pair * (1 + age / 40));
    const auto quick = static_cast<double>(std::int64_t{first_steps} << (2 * std::min<std::int64_t>(generation, 20)));
    return std::min(size * std::min(quick, earned), most_steps);
}

}  // namespace

Recipe draw_recipe(const Graph& offspring, std::int64_t generation, Time best_makespan, Random& random) {
    const Shop& shop = offspring.shop();
    const double all_steps = steps(shop, generation);
    const double annealing_steps = all_steps * draw_annealing_share(shop, random);
    return {.annealing_steps = static_cast<std::int64_t>(annealing_steps),
            .cooling = draw_cooling(shop, random),
            .tabu_steps = static_cast<std::int64_t>(all_steps - annealing_steps),
            .work_weight = draw_work_weight(offspring, best_makespan, random)};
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
