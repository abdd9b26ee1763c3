#include "run/resources/shared_memory.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <map>
#include <string_view>
#include <utility>

#include "islands/mpi/bytes.hpp"
#include "isleplan/model/errors.hpp"
#include "model/text/number_text.hpp"

namespace isleplan {

std::vector<RankMemory> gather_memory(const Ranks& ranks) {
    std::vector<RankMemory> memory;
    for (const std::string& bytes : ranks.gather(packed(RankMemory{host::name(), host::memory_pools()}))) {
        memory.push_back(unpacked<RankMemory>(bytes));
    }
    return memory;
}

void check_shared_memory(std::span<const RankMemory> ranks, std::span<const double> needs) {
    struct Demand {
        int ranks = 0;
        double needed = 0;
        double held = 0;
    };
    std::map<std::pair<std::string_view, std::uint64_t>, Demand> demands;
    for (std::size_t rank = 0; rank < needs.size(); ++rank) {
        for (const host::MemoryPool& pool : ranks[rank].pools) {
            Demand& demand = demands[{ranks[rank].host, pool.id}];
            demand = {.ranks = demand.ranks + 1, .needed = demand.needed + needs[rank], .held = pool.bytes};
        }
    }
    for (const auto& [pool, demand] : demands) {
        if (demand.needed <= demand.held) continue;
        throw InputError(fmt::format(
            "{} on {} would need about {:.0f} MB of memory in all, of {:.0f} MB; lower --population or --islands, "
            "ask for more memory, or put fewer ranks on a host",
            counted(demand.ranks, "rank"), pool.first, demand.needed / 1e6, demand.held / 1e6));
    }
}

}  // namespace isleplan
