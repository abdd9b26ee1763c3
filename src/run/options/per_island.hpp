#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "isleplan/run/options.hpp"

// The option `per-island`, such as "mutation-rate=0.05..0.5 emigrants=best,random".
namespace isleplan {

/// The one spelling of `text`, which is "none" if it sets nothing. An InputError says what is wrong with it.
[[nodiscard]] std::string canonical_per_island(const std::string& text);

/// The names of the options that `per-island` sets.
[[nodiscard]] std::vector<std::string> per_island_names(const Options& options);

/// An option's value on each island: that of `per-island`, or else the option's own. `options` must be resolved.
[[nodiscard]] std::vector<OptionValue> values_by_island(const Options& options, const std::string& name);

}  // namespace isleplan
