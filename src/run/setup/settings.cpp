#include "run/setup/settings.hpp"
#include "formats/edge_list.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "model/timing.hpp"

namespace isleplan {
namespace {

int count_of(const Plan& plan, std::string_view name) { return static_cast<int>(plan.options.integer(name).value()); }

std::uint64_t seed_of(const Plan& plan) { return plan.options.integer("seed").value(); }

/// A planner's schedule may hold idle time that its sequences do not need.
Schedule without_slack(const Instance& instance, const Schedule& schedule) {
    std::vector<MachineId> machines;
    for (const Booking& booking : schedule.bookings) machines.push_back(booking.machine);
    return earliest_schedule(instance, schedule.by_start(), machines);
}

std::vector<Edge> edges_of(const Plan& plan) {
    const int islands = count_of(plan, "islands");
    const auto file = plan.files.find("topology");
    if (file == plan.files.end()) return make_topology(plan.options.text("topology").value(), islands, seed_of(plan));
    std::vector<Edge> edges;
    if (file->second.empty()) return edges;
    for (const auto& [from, to] : parse_edge_list(file->second, file->first, islands)) edges.push_back({from, to});
    return edges;
}

}  // namespace

Algorithm algorithm_of(const Options& options) {
    return options.text("algorithm") == "ga" ? Algorithm::ga : Algorithm::memetic;
}

SearchSettings search_settings(const Instance& instance, const Plan& plan) {
    SearchSettings settings = default_settings(algorithm_of(plan.options), instance);
    if (settings.algorithm == Algorithm::ga) {
        settings.decoder = plan.options.text("decoder") == "path" ? Decoder::path : Decoder::rounds;
    }
    settings.seed = seed_of(plan);
    settings.population = count_of(plan, "population");
    settings.crossover_rate = plan.options.real("crossover-rate").value();
    settings.mutation_rate = plan.options.real("mutation-rate").value();
    settings.elite = count_of(plan, "elite");
    if (const auto file = plan.files.find("start-from"); file != plan.files.end()) {
        const std::vector<ScheduleRow> rows = parse_schedule_csv(file->second, file->first);
        settings.start_from = without_slack(instance, schedule_from_rows(instance, rows, file->first));
    }
    return settings;
}

EvolutionSettings evolution_settings(const Instance& instance, const Plan& plan) {
    const Options& options = plan.options;
    EvolutionSettings settings;
    settings.seed = seed_of(plan);
    settings.islands = count_of(plan, "islands");
    settings.edges = edges_of(plan);
    settings.migration = {
        .interval = count_of(plan, "migration-interval"),
        .migrants = count_of(plan, "migrants"),
        .emigrants = options.text("emigrants") == "random" ? Emigrants::random : Emigrants::best,
        .replacement = options.text("replace") == "random" ? Replacement::random : Replacement::worst};
    settings.round_generations = default_pace(algorithm_of(options), instance).round_generations;
    settings.budget = {.generations = options.integer("generations"),
                       .evaluations = options.integer("evaluations"),
                       .stall = options.integer("stall"),
                       .seconds = options.real("time-limit"),
                       .target = options.integer("target")};
    return settings;
}

}  // namespace isleplan
