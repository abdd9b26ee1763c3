#include "search/memetic/local_search_settings.hpp"

#include <algorithm>
#include <cmath>

namespace isleplan::memetic {
namespace {

/// Annealing is at home among setups, free routes and choices, and where each operation has many machines.
bool suits_annealing(const Problem& problem, const Tuning& tuning) {
    const bool has_many_modes =
        static_cast<double>(problem.modes().size()) > tuning.many_modes * problem.operation_count();
    return problem.has_setups() || problem.has_free_routes() || problem.has_choices() || has_many_modes;
}

/// Whether a machine drawn at random would be clearly slower than the quickest, over all operations.
bool machines_differ(const Problem& problem, const Tuning& tuning) {
    double mean_work = 0;
    double least_work = 0;
    for (OperationId operation = 0; operation < problem.operation_count(); ++operation) {
        const std::span<const Mode> modes = problem.modes(operation);
        for (const Mode& mode : modes) {
            mean_work += static_cast<double>(mode.duration) / static_cast<double>(modes.size());
        }
        least_work += static_cast<double>(problem.least_duration(operation));
    }
    return mean_work > tuning.speed_spread * least_work;
}

double idle_share_of(const Graph& graph, Time best_makespan) {
    const double capacity = static_cast<double>(best_makespan + 1) * graph.problem().machine_count();
    return 1 - static_cast<double>(graph.work()) / capacity;
}

double draw_annealing_share(const Problem& problem, double idle_share, const Tuning& tuning, Random& random) {
    // Tabu search changes one machine at a time, and so misses the trades that save work.
    if (!suits_annealing(problem, tuning)) {
        return machines_differ(problem, tuning) && random.chance(tuning.speed_annealing_rate)
                   ? tuning.speed_annealing_share
                   : 0;
    }
    // On a lone machine every solution is one critical path, and only moving whole strings helps.
    if (problem.machine_count() == 1) return 1;
    // The more the machines idle, the more one critical path decides, which tabu search works on.
    const double mixed_rate =
        std::clamp(tuning.mixed_rate_per_idle * idle_share, tuning.least_mixed_rate, tuning.most_mixed_rate);
    return random.chance(mixed_rate) ? tuning.mixed_annealing_share : tuning.annealing_share;
}

/// The less the machines idle, the more the work must fall before the makespan can. After annealing it already has.
int draw_work_weight(const Problem& problem, double idle_share, const Tuning& tuning, Random& random) {
    const double least_share =
        suits_annealing(problem, tuning) ? tuning.least_annealed_idle_share : tuning.least_idle_share;
    return static_cast<int>((1 << random.below(tuning.work_weight_levels)) / (2 * std::max(idle_share, least_share)));
}

/// A change of branch moves several operations at once, and where no other machine can take them it costs much.
double heat_factor(const Problem& problem, const Tuning& tuning) {
    if (problem.machine_count() == 1) return tuning.lone_machine_heat;
    if (problem.planned_count() > tuning.large_operations) return tuning.large_heat;
    if (!problem.has_choices()) return problem.is_crowded() ? tuning.crowded_heat : 1;
    return problem.is_flexible() ? tuning.choice_heat : tuning.rigid_choice_heat;
}

/// Most coolings are mild, so as to keep what the parents gave, and a few are hot.
Cooling draw_cooling(const Problem& problem, const Tuning& tuning, Random& random) {
    const double draw = random.below(1024) / 1024.0;
    const double scale = heat_factor(problem, tuning) / std::sqrt(problem.planned_count());
    return {scale * (tuning.least_heat + (tuning.most_heat - tuning.least_heat) * draw * draw),
            scale * tuning.last_temperature};
}

}  // namespace

std::int64_t offspring_steps(const Problem& problem, std::int64_t generation, const Tuning& tuning) {
    const double size = problem.planned_count() + tuning.size_offset;
    const auto age = static_cast<double>(generation);
    double per_pair = tuning.tabu_steps * (1 + age / tuning.tabu_doubling);
    if (suits_annealing(problem, tuning)) {
        per_pair = std::min(size * size / tuning.annealing_divisor, tuning.annealing_steps / size) *
                   (1 + age / tuning.annealing_doubling);
    }
    if (problem.minimises_sum()) per_pair = tuning.sum_steps * (1 + age / tuning.sum_doubling);
    if (problem.is_job_shop()) per_pair = tuning.job_steps * (1 + age / tuning.job_doubling);
    // The first generations are short, so that the first schedules come quickly.
    const double quick =
        tuning.first_steps * static_cast<double>(std::int64_t{1} << (2 * std::min<std::int64_t>(generation, 20)));
    return static_cast<std::int64_t>(std::min(size * std::min(quick, size * per_pair), tuning.most_steps));
}

/// The greater the sum, the more parts a move delays, and the more heat it takes to accept one.
Cooling draw_sum_cooling(const Problem& problem, Time best_sum, const Tuning& tuning, Random& random) {
    const double draw = random.below(1024) / 1024.0;
    const double lateness =
        static_cast<double>(best_sum) / (problem.part_count() * problem.mean_weight() * problem.mean_duration());
    const double scale = std::clamp(std::sqrt(lateness), tuning.sum_least_scale, tuning.sum_most_scale) *
                         (problem.machine_count() == 1 ? tuning.sum_lone_machine_heat : 1);
    return {scale * (tuning.sum_least_heat + (tuning.sum_most_heat - tuning.sum_least_heat) * draw * draw),
            scale * tuning.sum_last_temperature};
}

double fathers_share(const Problem& problem, std::int64_t generation, const Tuning& tuning) {
    if (problem.is_job_shop()) return tuning.job_fathers_share;
    const double mendable = static_cast<double>(offspring_steps(problem, generation, tuning)) / tuning.mending_steps;
    return std::min(problem.minimises_sum() ? tuning.sum_fathers_share : tuning.fathers_share,
                    mendable / problem.planned_count());
}

double job_patience(const Problem& problem, std::int64_t generation, const Tuning& tuning) {
    const double size = problem.operation_count() + tuning.size_offset;
    return tuning.job_patience * size * (1 + static_cast<double>(generation) / tuning.job_doubling);
}

LocalSearchSettings draw_local_search(const Graph& offspring, std::int64_t generation, Time best_makespan,
                                      const Tuning& tuning, Random& random) {
    const Problem& problem = offspring.problem();
    const double idle_share = idle_share_of(offspring, best_makespan);
    const auto all_steps = static_cast<double>(offspring_steps(problem, generation, tuning));
    const double annealing_steps = all_steps * draw_annealing_share(problem, idle_share, tuning, random);
    return {.annealing_steps = static_cast<std::int64_t>(annealing_steps),
            .cooling = draw_cooling(problem, tuning, random),
            .tabu_steps = static_cast<std::int64_t>(all_steps - annealing_steps),
            .work_weight = draw_work_weight(problem, idle_share, tuning, random)};
}

}  // namespace isleplan::memetic
