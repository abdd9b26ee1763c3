#pragma once

#include "islands/settings.hpp"
#include "run/setup/resolved_options.hpp"
#include "search/settings.hpp"

/// Turns resolved options into the settings of the layers that carry them out.
namespace isleplan {

/// The files that `given` names, read, checked and written out anew as ResolvedOptions::files holds them.
[[nodiscard]] std::map<std::string, std::string> read_named_files(const Instance& instance, const Options& given,
                                                                  int islands);

/// The file that the search option `name` names in `options`, if it does.
[[nodiscard]] std::optional<std::filesystem::path> named_file(const Options& options, std::string_view name);

/// Whether `options` are sure to end a run. A target is not.
[[nodiscard]] bool has_budget(const Options& options);

/// Throws an InputError if the run could never spend its budget.
void check_that_it_ends(const ResolvedOptions& resolved);

[[nodiscard]] std::vector<Breeding> breeding_by_island(const Options& options);

[[nodiscard]] SearchSettings search_settings(const Instance& instance, const ResolvedOptions& resolved);

/// Fills in everything but `lower_bound` and `checkpoint_seconds`.
[[nodiscard]] EvolutionSettings evolution_settings(const Instance& instance, const ResolvedOptions& resolved);

[[nodiscard]] Algorithm algorithm_of(const Options& options);

/// The objective of resolved options, which is the makespan if they name none.
[[nodiscard]] Objective objective_of(const Options& options);

}  // namespace isleplan
