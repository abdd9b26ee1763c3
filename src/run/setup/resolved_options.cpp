#include "run/setup/resolved_options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/edge_list.hpp"
#include "formats/text_file.hpp"
#include "isleplan/model/errors.hpp"
#include "model/limits.hpp"
#include "model/score.hpp"
#include "model/text/faults.hpp"
#include "model/timing.hpp"
#include "run/input/plan_files.hpp"
#include "run/options/option_specs.hpp"
#include "run/options/per_island.hpp"
#include "run/setup/replanning.hpp"
#include "run/setup/settings.hpp"

namespace isleplan {
namespace {

/// The makespan of an instance without due dates goes unsaid, as in the runs of the first release.
Options with_objective(const Instance& instance, Options options) {
    if (!options.has("objective")) options.set("objective", std::string(objective_name(default_objective(instance))));
    if (objective_of(options) == Objective::makespan && !has_due_dates(instance)) options.erase("objective");
    return options;
}

/// The searches add up weighted times in 64 bits, and never test for overflow.
void check_weighted_sums(const Instance& instance, const Options& options, Faults& faults) {
    const Objective objective = objective_of(options);
    if (!is_weighted_sum(objective)) return;
    __int128_t weights = 0;
    Time earliest_due = 0;
    for (const Part& part : instance.parts) {
        weights += part.weight;
        earliest_due = std::min(earliest_due, part.due.value_or(0));
    }
    const Time longest = horizon(instance);
    if (weights * (longest - earliest_due) <= limits::objective_value) return;
    faults.add(
        place_of(options, "objective"),
        fmt::format("the {} could pass the limit of 2^62{}, as the weights add up to {} and a schedule could last "
                    "{}; use smaller weights, a coarser unit of time, or --objective makespan",
                    objective_name(objective), instance.decimals > 0 ? " in the last decimal place" : "", weights,
                    instance.in_units(longest).text()));
}

Options default_options(const Instance& instance, const Options& given, int islands) {
    const auto [settings, migration_interval, migrants, generations, stall] =
        defaults_of(algorithm_of(given), instance, objective_of(given));
    const std::int64_t population = given.integer("population").value_or(settings.population);
    Options defaults{{"islands", islands},
                     {"population", population},
                     {"crossover-rate", settings.crossover_rate},
                     {"mutation-rate", settings.mutation_rate},
                     {"elite", std::min<std::int64_t>(settings.elite, population)},
                     {"migration-interval", migration_interval},
                     {"migrants", std::min<std::int64_t>(migrants, population)}};
    if (!has_budget(given)) {
        if (generations) defaults.set("generations", *generations);
        if (stall) defaults.set("stall", *stall);
    }
    return defaults.over(fixed_defaults(OptionKind::search));
}

std::int64_t most_on_any_island(const Options& options, const std::string& name) {
    return std::get<std::int64_t>(std::ranges::max(values_by_island(options, name)));
}

void check_against_population(const Options& options, Faults& faults) {
    const std::int64_t population = *options.integer("population");
    for (const char* name : {"elite", "migrants"}) {
        if (const std::int64_t count = most_on_any_island(options, name); count > population) {
            const bool differs = std::ranges::count(per_island_names(options), name) > 0;
            faults.add(differs ? fmt::format("{}: {}", place_of(options, "per-island"), name) : place_of(options, name),
                       fmt::format("found {}, expected at most the population, {}", count, population));
        }
    }
}

std::string canonical_edges(std::string_view list, const std::string& source, int islands) {
    std::string text;
    for (const auto& [from, to] : parse_edge_list(list, source, islands)) {
        text += fmt::format("{} {}\n", from, to);
    }
    return text;
}

/// A cost of 0 goes unsaid, as in the runs of earlier releases.
Options with_change_cost(Options options, Faults& faults) {
    if (options.real("change-cost") == 0) options.erase("change-cost");
    if (options.has("change-cost") && !options.has("start-from"))
        faults.add(place_of(options, "change-cost"), "needs --start-from, the plan that changes are counted from");
    return options;
}

bool migrants_travel(const ResolvedOptions& resolved) {
    const auto edges = resolved.files.find("topology");
    const bool no_edges =
        edges == resolved.files.end() ? resolved.options.text("topology") == "isolated" : edges->second.empty();
    return !no_edges && resolved.options.integer("islands") > 1 && most_on_any_island(resolved.options, "migrants") > 0;
}

}  // namespace

bool has_budget(const Options& options) {
    return std::ranges::any_of(option_specs(), [&](const OptionSpec& spec) {
        return spec.kind == OptionKind::budget && spec.name != "target" && options.has(spec.name);
    });
}

void check_that_it_ends(const ResolvedOptions& resolved) {
    Options options = resolved.options;
    const auto never_varies = [](const Breeding& own) { return own.crossover_rate == 0 && own.mutation_rate == 0; };
    const bool only_copies =
        algorithm_of(options) == Algorithm::ga && std::ranges::all_of(breeding_by_island(options), never_varies);
    const std::int64_t founders = options.integer("islands").value() * options.integer("population").value();
    if (!only_copies || options.integer("evaluations").value_or(0) <= founders) return;
    options.erase("evaluations");
    if (has_budget(options)) return;
    throw InputError(
        fmt::format("{}: would never be met, as ga evaluates only its founders when both rates are 0; "
                    "also give --generations or --stall",
                    place_of(resolved.options, "evaluations")));
}

std::optional<std::filesystem::path> named_file(const Options& options, std::string_view name) {
    if (!options.has(name) || content_of(options, name) != nullptr) return std::nullopt;
    const OptionType type = find_option(name)->type;
    if (type == OptionType::topology) return edge_file(*options.text(name));
    if (type == OptionType::path) return *options.text(name);
    return std::nullopt;
}

std::map<std::string, std::string> read_named_files(const Instance& instance, const Options& given, int islands) {
    std::map<std::string, std::string> files = read_plan_files(instance, given);
    if (const auto path = named_file(given, "topology"))
        files["topology"] = canonical_edges(read_text_file(*path), path->string(), islands);
    if (const std::string* list = content_of(given, "topology"))
        files["topology"] = canonical_edges(*list, "topology", islands);
    return files;
}

ResolvedOptions resolve_options(const Instance& instance, const Options& given, int default_islands) {
    Faults faults;
    const Options search = with_change_cost(of_kind(given, OptionKind::search), faults);
    ResolvedOptions resolved{with_objective(instance, search.over(of_kind(given, OptionKind::budget))), {}};
    const auto islands = static_cast<int>(given.integer("islands").value_or(default_islands));
    Replanned replanned;
    try {
        resolved.files = read_named_files(instance, given, islands);
        replanned = with_facts(instance, resolved);
        // Only building the topology shows whether it has too many edges.
        const Options chosen = given.over(fixed_defaults(OptionKind::search));
        if (!resolved.files.contains("topology")) (void)make_topology(*chosen.text("topology"), islands, 1);
    } catch (const InputError& error) {
        faults.add("", error.what());
    }
    resolved.options =
        resolved.options.over(default_options(replanned.instead_of(instance), resolved.options, islands));
    check_against_population(resolved.options, faults);
    check_weighted_sums(replanned.instead_of(instance), resolved.options, faults);
    faults.throw_if_any();
    check_that_it_ends(resolved);
    return resolved;
}

std::map<std::string, std::string> effective_options(const ResolvedOptions& resolved) {
    std::map<std::string, std::string> effective = resolved.files;
    for (const auto& [name, value] : resolved.options.values()) effective.emplace(name, to_text(value));
    if (algorithm_of(resolved.options) != Algorithm::ga) effective.erase("decoder");
    if (objective_of(resolved.options) == Objective::makespan) effective.erase("objective");
    if (resolved.options.real("change-cost") == 0) effective.erase("change-cost");
    const std::vector<std::string> overridden = per_island_names(resolved.options);
    for (const std::string& name : overridden) effective.erase(name);
    if (overridden.empty()) effective.erase("per-island");
    if (!migrants_travel(resolved)) {
        for (const char* name : migration_options) effective.erase(name);
    }
    if (resolved.options.integer("islands") == 1) effective.erase("topology");
    return effective;
}

std::string identity(const ResolvedOptions& resolved) {
    std::string text;
    for (const auto& [name, value] : effective_options(resolved)) text += fmt::format("{}={}\n", name, value);
    return text;
}

}  // namespace isleplan
