#pragma once

#include <optional>
#include <string>
#include <vector>

/// What the machine and the launcher have given this process.
namespace isleplan::host {

[[nodiscard]] std::string name();

/// The cores that this process may run on; at least one.
[[nodiscard]] std::vector<int> cores();

/// How many cores' worth of time the control group allows, if it sets a quota.
[[nodiscard]] std::optional<double> core_quota();

/// The threads that OMP_NUM_THREADS asks for, or else Slurm.
[[nodiscard]] std::optional<int> threads_asked_for();

/// The bytes that this process may still take: the least of the memory, the control group and `ulimit`.
[[nodiscard]] double memory_left();

}  // namespace isleplan::host
