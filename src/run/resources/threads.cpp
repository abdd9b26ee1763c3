#include "run/resources/threads.hpp"

#include <algorithm>
#include <set>

#include "islands/mpi/bytes.hpp"
#include "run/options/option_specs.hpp"
#include "run/resources/core_shares.hpp"
#include "run/resources/host.hpp"

namespace isleplan {

namespace {

RankResources own_resources(std::optional<int> threads) {
    const auto most = static_cast<int>(find_option("threads")->most);
    return {.host = host::name(),
            .cores = host::cores(),
            .quota = host::core_quota().value_or(0),
            .threads = threads.value_or(std::min(most, host::threads_asked_for().value_or(0))),
            .pinned = host::pinned_cores()};
}

}  // namespace

Placement place_threads(const Ranks& ranks, std::optional<int> threads, int working_ranks) {
    Placement placement;
    std::vector<RankResources> resources;
    std::set<std::string> seen;
    for (const std::string& bytes : ranks.gather(packed(own_resources(threads)))) {
        auto given = unpacked<RankResources>(bytes);
        if (seen.insert(given.host).second) placement.hosts.push_back(given.host);
        if (std::ssize(resources) < working_ranks) resources.push_back(std::move(given));
    }
    if (auto warning = crowding_warning(resources)) placement.warnings.push_back(std::move(*warning));
    placement.pinning_warning = pinning_warning(resources);

    const std::vector<int> shares = core_shares(resources);
    std::vector<std::string> threads_by_rank(ranks.size(), packed(1));
    for (std::size_t rank = 0; rank < resources.size(); ++rank) {
        threads_by_rank[rank] = packed(resources[rank].threads > 0 ? resources[rank].threads : shares[rank]);
    }
    placement.threads = unpacked<int>(ranks.scatter(std::move(threads_by_rank)));
    return placement;
}

}  // namespace isleplan
