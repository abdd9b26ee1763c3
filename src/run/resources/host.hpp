#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

/// What the machine and the launcher have given this process.
namespace isleplan::host {

[[nodiscard]] std::string name();

/// The cores that this process may run on; at least one.
[[nodiscard]] std::vector<int> cores();

/// The part of those cores to which OpenMP has pinned the calling thread, or nothing if it may use them all.
[[nodiscard]] std::vector<int> pinned_cores();

/// How many cores' worth of time the control group allows, if it sets a quota.
[[nodiscard]] std::optional<double> core_quota();

/// The threads that OMP_NUM_THREADS asks for, or else Slurm.
[[nodiscard]] std::optional<int> threads_asked_for();

/// Memory that processes draw on together: the machine's, or what a control group allows.
struct MemoryPool {
    std::uint64_t id = 0;  ///< It is the same for all processes of a host that share the pool.
    double bytes = 0;
};

/// Every pool that this process draws on.
[[nodiscard]] std::vector<MemoryPool> memory_pools();

/// The bytes that this process may still take if it is alone: the least of its pools and `ulimit`.
[[nodiscard]] double memory_left();

}  // namespace isleplan::host
