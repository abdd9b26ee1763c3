#pragma once

#include <string>
#include <vector>

#include "isleplan/run/options.hpp"

namespace isleplan {

/// Throws an InputError unless `out` and `schedule` can be written, are neither an input nor each other, and replace a
/// file only with `force` or `resume`.
void check_outputs(const Options& options, const std::string& instance_path);

/// A warning for each output whose ending promises another format than it will have.
[[nodiscard]] std::vector<std::string> misleading_endings(const Options& options);

}  // namespace isleplan
