#pragma once

#include <string>

#include "isleplan/model/changes.hpp"

namespace isleplan {

/// The text of a run file's `/best/changes`.
[[nodiscard]] std::string changes_to_json(const PlanChanges& changes);

}  // namespace isleplan
