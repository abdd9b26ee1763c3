#pragma once

#include <optional>
#include <string>
#include <vector>

namespace isleplan::cli {

/// Lets every Python that this process starts import a package that came with the program. It returns false if there
/// is none, though pip may still have installed it.
bool offer_bundled_package(const std::string& package);

/// The first interpreter that has all of the modules: that of ISLEPLAN_PYTHON, or else a usual one.
[[nodiscard]] std::optional<std::string> python_with(const std::vector<std::string>& modules);

}  // namespace isleplan::cli
