#include "run/resources/core_shares.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "model/text/number_text.hpp"

namespace isleplan {

std::vector<int> core_shares(std::span<const RankResources> resources) {
    struct Host {
        int ranks = 0;
        std::map<int, int> users_of_core;
    };
    std::map<std::string, Host> hosts;
    for (const RankResources& given : resources) {
        Host& host = hosts[given.host];
        ++host.ranks;
        for (const int core : given.cores) ++host.users_of_core[core];
    }
    std::vector<int> shares;
    for (const RankResources& given : resources) {
        Host& host = hosts[given.host];
        double share = 0;
        for (const int core : given.cores) share += 1.0 / host.users_of_core[core];
        if (given.quota > 0) share = std::min(share, given.quota / host.ranks);
        constexpr double rounding_error = 1e-6;
        shares.push_back(std::max(1, static_cast<int>(share + rounding_error)));
    }
    return shares;
}

std::optional<std::string> crowding_warning(std::span<const RankResources> resources) {
    const std::vector<int> shares = core_shares(resources);
    for (std::size_t rank = 0; rank < resources.size(); ++rank) {
        const int threads = resources[rank].threads;
        if (threads <= shares[rank]) continue;
        const bool is_bound = static_cast<std::size_t>(threads) > resources[rank].cores.size();
        const std::string cure =
            is_bound ? fmt::format("give mpirun --bind-to none or --map-by slot:PE={0}, or srun --cpus-per-task={0}",
                                   threads)
                     : fmt::format("start fewer ranks there (mpirun --map-by slot:PE={0}, srun --cpus-per-task={0})",
                                   threads);
        return fmt::format("rank {} has {} threads but only {} to run on at {}: lower --threads, or {}", rank, threads,
                           counted(shares[rank], "core"), resources[rank].host, cure);
    }
    return std::nullopt;
}

std::optional<std::string> pinning_warning(std::span<const RankResources> resources) {
    std::map<std::pair<std::string, std::vector<int>>, std::size_t> first_rank_at;
    for (std::size_t rank = 0; rank < resources.size(); ++rank) {
        const RankResources& given = resources[rank];
        if (given.pinned.empty()) continue;
        const auto [first, is_new] = first_rank_at.try_emplace({given.host, given.pinned}, rank);
        if (is_new) continue;
        return fmt::format(
            "OpenMP has pinned ranks {} and {} to the same core at {}: unset OMP_PROC_BIND, OMP_PLACES and "
            "GOMP_CPU_AFFINITY, or give each rank its own cores (mpirun --map-by slot:PE=THREADS, srun "
            "--cpu-bind=cores)",
            first->second, rank, given.host);
    }
    return std::nullopt;
}

}  // namespace isleplan
