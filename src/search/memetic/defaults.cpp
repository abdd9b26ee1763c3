#include <algorithm>

#include "search/memetic/memetic.hpp"
#include "search/memetic/problem/problem.hpp"

namespace isleplan {
namespace {

constexpr int few_operations = 150;
constexpr int many_operations = 500;

/// In a job shop, a child that is only its mother again mostly repeats her tabu search.
double default_crossover_rate(const Instance& instance, Objective objective) {
    constexpr double usual = 0.8;
    return memetic::is_job_shop(instance, objective) ? 1 : usual;
}

/// A job shop and a sum depend most on the order of whole parts, which local search seldom changes.
double default_mutation_rate(const Instance& instance, Objective objective) {
    constexpr double usual = 0.1;
    constexpr double for_job_shops = 0.15;
    constexpr double for_sums = 0.6;
    if (memetic::is_job_shop(instance, objective)) return for_job_shops;
    return is_weighted_sum(objective) && instance.operation_count() <= many_operations ? for_sums : usual;
}

/// The longer an offspring takes, the fewer a generation has.
int default_population(const Instance& instance, Objective objective) {
    const int operations = instance.operation_count();
    if (operations > memetic::Tuning{}.large_operations) return 2;
    if (memetic::is_job_shop(instance, objective)) return 4;
    if (operations > many_operations) return 2;
    return operations > few_operations || is_weighted_sum(objective) ? 4 : 8;
}

/// Small instances have short generations, and so get more of them. A job shop's are the shortest.
std::int64_t default_stall(const Instance& instance, Objective objective) {
    constexpr int least = 3;
    const int patience = memetic::is_job_shop(instance, objective) ? 60'000 : 3'000;
    const int most = memetic::is_job_shop(instance, objective) ? 400 : 40;
    return std::clamp(patience / instance.operation_count(), least, most);
}

}  // namespace

SearchSettings memetic_settings(const Instance& instance, Objective objective) {
    SearchSettings settings;
    settings.objective = objective;
    settings.population = default_population(instance, objective);
    settings.crossover_rate = default_crossover_rate(instance, objective);
    settings.mutation_rate = default_mutation_rate(instance, objective);
    return settings;
}

Pace memetic_pace(const Instance& instance, Objective objective) {
    return {.round_generations = 1,
            .migration_interval = 1,
            .migrants = 1,
            .generations = {},
            .stall = default_stall(instance, objective)};
}

}  // namespace isleplan
