#include "search/memetic/method.hpp"

#include <algorithm>
#include <cmath>

#include "search/memetic/anneal/sequence_anneal.hpp"
#include "search/memetic/tabu/job_shop/job_shop.hpp"

namespace isleplan::memetic {
namespace {

constexpr int few_operations = 150;
constexpr int many_operations = 500;
/// No search comes near the optimum of a shop with more operations than this.
constexpr int large_operations = 3'000;

/// The offset gives the smallest problems enough steps.
double size_of(const Reduction& problem) { return problem.planned_count + 20; }

/// Whether few operations have more to choose than their place on a machine, and setups, transport and overlap are
/// short. A large shop gains so much from windows that it may be further off.
bool is_nearly_a_job_shop(const Reduction& problem) {
    const bool is_large = problem.planned_count > large_operations;
    return problem.features.has(Feature::machines) && problem.features.are_within(JobShop::supported) &&
           problem.open_count <= (is_large ? 0.5 : 0.05) * problem.planned_count &&
           problem.mean_setup + problem.mean_lag <= (is_large ? 0.25 : 0.1) * problem.mean_duration;
}

/// What the methods have in common. The longer an offspring takes, the fewer a generation has.
Method usual_method(const Reduction& problem) {
    const int operations = problem.planned_count;
    Method method{.fathers_share = 0.15, .crossover_rate = 0.8, .mutation_rate = 0.1};
    method.migrants_stay = operations > large_operations || problem.features.has(Feature::weighted_sum) ||
                           (operations > few_operations && problem.like_plants_share > 0.5);
    if (operations <= large_operations)
        method.spacing = {.widest = 0.3 * operations, .narrowest = 0.02 * operations, .first_era = 20};
    method.population = operations > many_operations ? 2 : operations > few_operations ? 4 : 8;
    method.plant_crossover_rate = 0.2 * problem.like_plants_share;
    method.stall = std::clamp(3'000 / operations, 3, 40);
    return method;
}

RuinMix ruins_for(const Reduction& problem, RuinMix ruins) {
    const Features features = problem.features;
    if (!features.has(Feature::alternatives)) ruins.trade = 0;
    if (!features.has(Feature::choices)) ruins.branch = 0;
    // On a lone machine every solution is one critical path, and only moving whole strings helps.
    if (!features.has(Feature::machines)) ruins.string *= 30;
    if (!features.has(Feature::setups)) ruins.string = ruins.campaign = 0;
    if (!features.has(Feature::plant_choice)) ruins.plants = 0;
    return ruins;
}

/// A change of branch or of a string moves several operations at once, and costs most where no other machine can take
/// them.
double makespan_heat(const Reduction& problem) {
    const bool has_alternatives = problem.features.has(Feature::alternatives);
    if (problem.features.has(Feature::choices)) return has_alternatives ? 2.2 : 15;
    if (!problem.features.has(Feature::machines)) return 2.5;
    const double usual = has_alternatives && problem.features.has(Feature::setups) ? 1.5 : 1;
    return usual * (1 - 0.2 * problem.like_plants_share);
}

/// Where a whole part has the choice of plants, whole parts move best, and in short, mild coolings.
Annealing makespan_annealing(const Reduction& problem) {
    const double like = problem.like_plants_share;
    const double heat = makespan_heat(problem) / std::sqrt(problem.planned_count);
    const RuinMix ruins{.cluster = 7,
                        .trade = 5 - like,
                        .string = 1,
                        .branch = 8,
                        .parts = 6 * like,
                        .plants = 1.5 * like,
                        .campaign = 1.2 * like,
                        .growth_rate = 0.55,
                        .forcing_rate = 0.6 * like};
    return {.ruins = ruins_for(problem, ruins),
            .least_heat = 0.8 * heat,
            .most_heat = 4 * heat,
            .last_heat = (0.6 - 0.3 * like) * heat};
}

/// Annealing is at home among setups, free routes, choices, plants and many machines for each operation, and tabu
/// search elsewhere. Where that can sequence a plant in a moment, it judges exchanges of parts best.
Method graph_method(const Reduction& problem) {
    constexpr Features for_tabu_search = JobShop::exact.with(
        {Feature::alternatives, Feature::transport, Feature::overlap, Feature::waits, Feature::calendars,
         Feature::unbroken, Feature::facts, Feature::fixed_starts, Feature::now});
    constexpr Features for_exchanges =
        JobShop::exact.with({Feature::alternatives, Feature::plant_choice, Feature::transport, Feature::overlap,
                             Feature::waits, Feature::facts});
    const double size = size_of(problem);
    const double like = problem.like_plants_share;
    const bool has_many_modes = static_cast<double>(problem.alternatives) > 5.5 * problem.planned_count;
    Method method = usual_method(problem);
    method.annealing = makespan_annealing(problem);
    if (problem.features.are_within(for_tabu_search) && !has_many_modes) {
        method.growth = {.size = size, .steps = 250 * size * size, .doubling = 40};
        method.shortening = {.annealing_rate = 0.3, .least_idle_share = 1.0 / 64};
    } else {
        method.growth = {.size = size,
                         .steps = (1 - 0.8 * like) * std::min(size * size * size * size / 200, 1e6 * size),
                         .doubling = 1 + 3 * like};
        method.shortening = {.annealing_rate = 1, .least_idle_share = 1.0 / 6};
        if (like > 0.5 && problem.planned_count <= many_operations && problem.features.are_within(for_exchanges))
            method.shortening.exchange_rate = 0.7;
    }
    return method;
}

/// A job shop depends most on the order of whole parts, which its tabu search seldom changes. A child that is only its
/// mother again would mostly repeat her search.
Method job_shop_method(const Reduction& problem) {
    const int operations = problem.planned_count;
    const double size = size_of(problem);
    Method method = graph_method(problem);
    const bool is_exact = problem.features.are_within(JobShop::exact);
    method.mutation = Mutation::move_part;
    method.fathers_share = 0.3;
    method.crossover_rate = 1;
    method.mutation_rate = 0.15;
    method.stall = std::clamp(60'000 / operations, 3, 400);
    if (operations > large_operations) {
        method.kernel = Kernel::windows;
        method.growth.doubling = 20;
        method.founding = {.draws = 3, .paces = !problem.features.has(Feature::choices)};
        method.polishing_share = is_exact ? 0 : 0.04;
        return method;
    }
    const double places = operations * static_cast<double>(operations) / static_cast<double>(problem.machines.size());
    method.kernel = Kernel::job_shop;
    method.growth = {.size = size, .steps = 40 * size * size, .doubling = 200};
    method.spacing = {.metric = Metric::places, .widest = 0.17 * places, .narrowest = 0.01 * places, .first_era = 50};
    method.population = 4;
    method.polishing_share = is_exact ? 0 : 0.3;
    return method;
}

/// A part must be able to pay for a setup of its own while the order of the families is still open.
Annealing sum_annealing(const Reduction& problem) {
    const double like = problem.like_plants_share;
    const double heat = 1 + 2.4 * problem.mean_setup / problem.mean_duration;
    const RuinMix ruins{.cluster = 15,
                        .string = 0.2,
                        .branch = 8,
                        .parts = 1.7 + 1.2 * like,
                        .plants = 0.3 + like,
                        .campaign = 0.6 * like,
                        .growth_rate = 0.55,
                        .forcing_rate = 0.6};
    return {.ruins = ruins_for(problem, ruins), .least_heat = 0.48 * heat, .most_heat = 1.25 * heat, .last_heat = 0.05};
}

/// On the graph, a sum takes long to recover from a father's parts or from a mutation. One sequence is soon mended.
/// Only a small shop is searched so thoroughly that distant members pay more than long coolings do.
Method sum_method(const Reduction& problem) {
    const double size = size_of(problem);
    const bool is_sequence = problem.features.are_within(sequence_features);
    Method method = usual_method(problem);
    method.mutation = Mutation::move_part;
    method.fathers_share = is_sequence ? 0.07 : 0.03;
    method.population = std::min(method.population, 4);
    if (problem.planned_count <= many_operations) method.mutation_rate = is_sequence ? 0.6 : 0.2;
    if (is_sequence) {
        method.kernel = Kernel::sequence;
        method.growth = {.size = size, .steps = 400 * size * size, .doubling = 30};
        method.annealing = {.least_heat = 0.07, .most_heat = 0.3, .last_heat = 0.022};
    } else {
        method.kernel = Kernel::sum;
        method.growth = {.size = size, .steps = 850 * size * size, .doubling = 17};
        method.annealing = sum_annealing(problem);
        method.founding.draws_by_due = std::min({problem.planned_count / 60, 40'000 / problem.planned_count, 16});
        if (problem.planned_count > few_operations) {
            method.carries_cooling = true;
            method.population = 2;
            method.spacing = {};
            method.stall = usual_segments * 7 / 2;  // Three coolings without a gain.
        }
    }
    return method;
}

/// A dispatch on the network takes long, so a large shop gets few.
Method on_network(Method method, const Reduction& problem) {
    method.kernel = Kernel::network;
    method.mutation = Mutation::move_part;
    method.founding = {.draws = std::clamp(8'000 / problem.planned_count, 1, 16)};
    return method;
}

Method network_makespan_method(const Reduction& problem) {
    const double size = size_of(problem);
    const double heat = 1 / std::sqrt(problem.planned_count);
    const RuinMix ruins{.cluster = 7,
                        .branch = 5,
                        .parts = 0.45 + 2 * problem.like_plants_share,
                        .plants = 0.2 + problem.like_plants_share,
                        .campaign = problem.like_plants_share,
                        .growth_rate = 0.6,
                        .forcing_rate = 0.5,
                        .critical_rate = 0.45};
    Method method = on_network(usual_method(problem), problem);
    method.annealing = {
        .ruins = ruins_for(problem, ruins), .least_heat = 1.8 * heat, .most_heat = 7.4 * heat, .last_heat = 1.2 * heat};
    method.growth = {.size = size, .steps = 150 * size * size, .doubling = 20};
    method.fathers_share = 0.08;
    return method;
}

/// Orders share their workers and wait for their components, so a move reaches far, and little heat will do.
Method network_sum_method(const Reduction& problem) {
    Method method = on_network(sum_method(problem), problem);
    Annealing& annealing = method.annealing;
    annealing.least_heat *= 0.35;
    annealing.most_heat *= 0.35;
    annealing.last_heat *= 0.65;
    annealing.ruins.plants *= 0.4;
    annealing.ruins.forcing_rate = 0.35;
    annealing.ruins.critical_rate = 0.5;
    return method;
}

}  // namespace

double Growth::founder_steps() const { return 4'000 * size; }

/// The first generations are short, so that the first schedules come quickly, and none takes more than seconds.
double Growth::steps_in(std::int64_t generation) const {
    const double quick = std::ldexp(founder_steps(), 2 * static_cast<int>(std::min<std::int64_t>(generation, 20)));
    return std::min({quick, steps * factor(generation), 1e9});
}

Method choose_makespan_method(const Reduction& problem) {
    if (problem.needs_network()) return network_makespan_method(problem);
    return is_nearly_a_job_shop(problem) ? job_shop_method(problem) : graph_method(problem);
}

Method choose_method(const Reduction& problem) {
    if (!problem.features.has(Feature::weighted_sum)) return choose_makespan_method(problem);
    return problem.needs_network() ? network_sum_method(problem) : sum_method(problem);
}

}  // namespace isleplan::memetic
