#pragma once

#include <span>
#include <string>
#include <vector>

#include "islands/mpi/ranks.hpp"
#include "model/fields.hpp"
#include "run/resources/host.hpp"

namespace isleplan {

/// Where a rank takes its memory from.
struct RankMemory {
    std::string host;
    std::vector<host::MemoryPool> pools;
};

auto fields(Is<RankMemory> auto& it) {
    auto& [host, pools] = it;
    return std::tie(host, pools);
}

/// Returns every rank's on rank 0, and nothing elsewhere. Collective.
[[nodiscard]] std::vector<RankMemory> gather_memory(const Ranks& ranks);

/// Throws an InputError if the ranks that share a pool need more than it holds. `needs` has the bytes of the first
/// ranks, and the others are idle. The needs are added up, not the pool split evenly, since rank 0 needs far more.
void check_shared_memory(std::span<const RankMemory> ranks, std::span<const double> needs);

}  // namespace isleplan
