#pragma once

#include <string>

#include "isleplan/run/options.hpp"

namespace isleplan {

/// Throws an InputError unless `out` and `schedule` can be written, are neither an input nor each other, and replace a
/// file only with `force` or `resume`.
void check_outputs(const Options& options, const std::string& instance_path);

}  // namespace isleplan
