#include "search/memetic/recipe.hpp"

#include <algorithm>
#include <cmath>

namespace isleplan::memetic {
namespace {

constexpr int population = 8;

// An offspring's effort starts small, for a quick first schedule, and doubles with each generation.
constexpr int first_steps_per_operation = 5'000;
constexpr int most_steps_per_operation = 200'000;
/// About a second, so that a generation is short at every size.
constexpr double most_steps = 1e9;

// Spacing, as a share of the operations, narrows through each era. Each era is twice as long as the one before.
constexpr double widest_spacing = 0.3;
constexpr double narrowest_spacing = 0.02;
constexpr int first_era = 20;

// Temperatures, times the root of the number of operations: a larger plan has finer differences to settle.
constexpr double least_heat = 2;
constexpr double most_heat = 12;
constexpr double last_temperature = 1.2;
constexpr double forced_share = -1;

/// Annealing is at home among setups and free routes; tabu search, where sequences are all that matters.
double annealing_share(const Shop& shop) {
    if (forced_share >= 0) return forced_share;
    if (shop.instance().part_count() == 1) return 1;
    if (shop.has_setups() || shop.has_free_routes()) return 0.8;
    return shop.is_flexible() ? 0.2 : 0;
}

double steps(const Shop& shop, std::int64_t generation) {
    const std::int64_t doubled = std::int64_t{first_steps_per_operation} << std::min<std::int64_t>(generation, 20);
    const auto per_operation = static_cast<double>(std::min<std::int64_t>(doubled, most_steps_per_operation));
    return std::min(per_operation * (shop.operation_count() + 20), most_steps);
}

int spacing(const Shop& shop, std::int64_t generation) {
    std::int64_t era = first_era;
    for (; generation >= era; era *= 2) generation -= era;
    const double passed = static_cast<double>(generation) / static_cast<double>(era);
    const double share = widest_spacing + (narrowest_spacing - widest_spacing) * passed;
    return std::max(1, static_cast<int>(share * shop.operation_count()));
}

}  // namespace

Recipe recipe(const Shop& shop, std::int64_t generation) {
    const double all_steps = steps(shop, generation);
    const double annealing_steps = all_steps * annealing_share(shop);
    const double root = std::sqrt(shop.operation_count());
    return {.annealing_steps = static_cast<std::int64_t>(annealing_steps),
            .tabu_steps = static_cast<std::int64_t>(all_steps - annealing_steps),
            .least_heat = least_heat / root,
            .most_heat = most_heat / root,
            .last_temperature = last_temperature / root,
            .spacing = spacing(shop, generation)};
}

int default_population(const Instance& /*instance*/) { return population; }

}  // namespace isleplan::memetic
