#pragma once

#include <string>

#include "model/checker/verdict.hpp"

namespace isleplan {

/// What `check --json` prints, and the report draws. docs/command-line.md lists the keys.
[[nodiscard]] std::string verdict_to_json(Instance instance, const Verdict& verdict);

}  // namespace isleplan
