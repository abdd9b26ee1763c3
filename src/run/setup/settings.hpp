#pragma once

#include "islands/settings.hpp"
#include "run/setup/resolved_options.hpp"
#include "search/settings.hpp"

/// The steps between a plan and the layers that carry it out.
namespace isleplan {

/// The files that `given` names, read, checked and written out anew as Plan::files holds them.
[[nodiscard]] std::map<std::string, std::string> read_named_files(const Instance& instance, const Options& given,
                                                                  int islands);

/// The file that the search option `name` names in `options`, if it does.
[[nodiscard]] std::optional<std::filesystem::path> named_file(const Options& options, std::string_view name);

/// Whether `options` are sure to end a run. A target is not.
[[nodiscard]] bool has_budget(const Options& options);

/// Throws an InputError if the plan could never spend its budget.
void check_that_it_ends(const Plan& plan);

[[nodiscard]] SearchSettings search_settings(const Instance& instance, const Plan& plan);

/// All but `lower_bound` and `checkpoint_seconds`.
[[nodiscard]] EvolutionSettings evolution_settings(const Instance& instance, const Plan& plan);

[[nodiscard]] Algorithm algorithm_of(const Options& options);

}  // namespace isleplan
