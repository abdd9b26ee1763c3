#include "run/setup/settings.hpp"
#include <algorithm>
#include <cmath>

#include "formats/edge_list.hpp"
#include "model/limits.hpp"
#include "model/replanning/mend.hpp"
#include "run/options/option_specs.hpp"
#include "run/options/per_island.hpp"
#include "run/setup/replanning.hpp"

namespace isleplan {
namespace {

int count_of(const ResolvedOptions& resolved, std::string_view name) {
    return static_cast<int>(resolved.options.integer(name).value());
}

std::uint64_t seed_of(const ResolvedOptions& resolved) { return resolved.options.integer("seed").value(); }

std::vector<Edge> edges_of(const ResolvedOptions& resolved) {
    const int islands = count_of(resolved, "islands");
    const auto file = resolved.files.find("topology");
    if (file == resolved.files.end())
        return make_topology(resolved.options.text("topology").value(), islands, seed_of(resolved));
    std::vector<Edge> edges;
    if (file->second.empty()) return edges;
    for (const auto& [from, to] : parse_edge_list(file->second, file->first, islands)) edges.push_back({from, to});
    return edges;
}

template <typename Value>
std::vector<Value> by_island(const Options& options, const std::string& name) {
    std::vector<Value> values;
    for (const OptionValue& value : values_by_island(options, name)) values.push_back(std::get<Value>(value));
    return values;
}

std::vector<MigrationSettings> migration_by_island(const ResolvedOptions& resolved) {
    const auto migrants = by_island<std::int64_t>(resolved.options, "migrants");
    const auto emigrants = by_island<std::string>(resolved.options, "emigrants");
    const auto replace = by_island<std::string>(resolved.options, "replace");
    std::vector<MigrationSettings> settings(migrants.size());
    for (std::size_t island = 0; island < settings.size(); ++island) {
        settings[island] = {.interval = count_of(resolved, "migration-interval"),
                            .migrants = static_cast<int>(migrants[island]),
                            .emigrants = emigrants[island] == "random" ? Emigrants::random : Emigrants::best,
                            .replacement = replace[island] == "random" ? Replacement::random : Replacement::worst};
    }
    return settings;
}

/// The most ticks that do not exceed the target.
std::optional<Time> target_of(const Instance& instance, const Options& options) {
    if (!options.has("target")) return std::nullopt;
    const Time scale = ticks_per_unit(instance.decimals);
    if (const auto* whole = std::get_if<std::int64_t>(&options.values().at("target"))) {
        return *whole > limits::objective_value / scale ? limits::objective_value : *whole * scale;
    }
    // The product may lie just below the ticks that were meant, as 0.29 * 100 does.
    const double target = options.real("target").value();
    const Time nearest = std::llround(std::min<double>(target * static_cast<double>(scale), limits::objective_value));
    return instance.in_units(nearest).to_double() > target ? nearest - 1 : nearest;
}

}  // namespace

Objective objective_of(const Options& options) {
    return objective_named(options.text("objective").value_or("")).value_or(Objective::makespan);
}

Algorithm algorithm_of(const Options& options) {
    return algorithm_named(options.text("algorithm").value_or(std::string(find_option("algorithm")->default_text)));
}

std::vector<Breeding> breeding_by_island(const Options& options) {
    const auto crossover = by_island<double>(options, "crossover-rate");
    const auto mutation = by_island<double>(options, "mutation-rate");
    const auto elite = by_island<std::int64_t>(options, "elite");
    std::vector<Breeding> settings(elite.size());
    for (std::size_t island = 0; island < settings.size(); ++island)
        settings[island] = {crossover[island], mutation[island], static_cast<int>(elite[island])};
    return settings;
}

SearchSettings search_settings(const Instance& instance, const ResolvedOptions& resolved) {
    SearchSettings settings{.algorithm = algorithm_of(resolved.options), .objective = objective_of(resolved.options)};
    if (settings.algorithm == Algorithm::ga) {
        settings.decoder = resolved.options.text("decoder") == "path" ? Decoder::path : Decoder::rounds;
    }
    settings.seed = seed_of(resolved);
    settings.population = count_of(resolved, "population");
    settings.crossover_rate = resolved.options.real("crossover-rate").value();
    settings.mutation_rate = resolved.options.real("mutation-rate").value();
    settings.elite = count_of(resolved, "elite");
    settings.by_island = breeding_by_island(resolved.options);
    if (const std::optional<OldPlan> plan = old_plan_of(instance, resolved)) {
        settings.start_from = mended_schedule(instance, *plan);
        settings.change_cost = change_cost_of(instance, *plan, resolved.options);
    }
    return settings;
}

EvolutionSettings evolution_settings(const Instance& instance, const ResolvedOptions& resolved) {
    const Options& options = resolved.options;
    EvolutionSettings settings;
    settings.seed = seed_of(resolved);
    settings.islands = count_of(resolved, "islands");
    settings.edges = edges_of(resolved);
    settings.is_dynamic = options.text("topology") == dynamic_topology;
    settings.migration_by_island = migration_by_island(resolved);
    settings.migration = settings.migration_by_island.front();
    settings.round_generations = round_generations(algorithm_of(options));
    settings.budget = {.generations = options.integer("generations"),
                       .evaluations = options.integer("evaluations"),
                       .stall = options.integer("stall"),
                       .seconds = options.real("time-limit"),
                       .target = target_of(instance, options)};
    return settings;
}

}  // namespace isleplan
