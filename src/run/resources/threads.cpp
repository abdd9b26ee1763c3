#include "run/resources/threads.hpp"

#include <algorithm>
#include <set>

#include "islands/mpi/bytes.hpp"
#include "run/options/option_specs.hpp"
#include "run/resources/core_shares.hpp"
#include "run/resources/host.hpp"

namespace isleplan {

auto fields(Is<Seat> auto& it) { return std::tie(it.host, it.cores, it.quota, it.threads); }

namespace {

Seat own_seat(std::optional<int> threads) {
    const auto most = static_cast<int>(find_option("threads")->most);
    return {.host = host::name(),
            .cores = host::cores(),
            .quota = host::core_quota().value_or(0),
            .threads = threads.value_or(std::min(most, host::threads_asked_for().value_or(0)))};
}

}  // namespace

Placement place_threads(const Ranks& ranks, std::optional<int> threads, int working_ranks) {
    Placement placement;
    std::vector<Seat> seats;
    std::set<std::string> seen;
    for (const std::string& bytes : ranks.gather(packed(own_seat(threads)))) {
        auto seat = unpacked<Seat>(bytes);
        if (seen.insert(seat.host).second) placement.hosts.push_back(seat.host);
        if (std::ssize(seats) < working_ranks) seats.push_back(std::move(seat));
    }
    if (auto warning = crowding_warning(seats)) placement.warnings.push_back(std::move(*warning));

    const std::vector<int> shares = core_shares(seats);
    std::vector<std::string> threads_by_rank(ranks.size(), packed(1));
    for (std::size_t rank = 0; rank < seats.size(); ++rank) {
        threads_by_rank[rank] = packed(seats[rank].threads > 0 ? seats[rank].threads : shares[rank]);
    }
    placement.threads = unpacked<int>(ranks.scatter(std::move(threads_by_rank)));
    return placement;
}

}  // namespace isleplan
