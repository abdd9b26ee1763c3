#include "isleplan/run/threads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "isleplan/run/options.hpp"
#include "run/core_shares.hpp"
#include "run/host.hpp"

namespace isleplan {
namespace {

std::string own_seat(std::optional<int> threads) {
    const auto most = static_cast<int>(find_option("threads")->most);
    return fmt::format("{}\n{} {} {}", host::name(), host::core_quota().value_or(0),
                       threads.value_or(std::min(most, host::threads_asked_for().value_or(0))),
                       fmt::join(host::cores(), " "));
}

Seat parse_seat(const std::string& text) {
    std::istringstream words(text);
    words.imbue(std::locale::classic());
    Seat seat;
    std::getline(words, seat.host);
    words >> seat.quota >> seat.threads;
    for (int core = 0; words >> core;) seat.cores.push_back(core);
    return seat;
}

}  // namespace

Placement place_threads(const Communicator& ranks, std::optional<int> threads, int working_ranks) {
    Placement placement;
    std::vector<Seat> seats;
    std::set<std::string> seen;
    for (const std::string& text : ranks.gather(own_seat(threads))) {
        Seat seat = parse_seat(text);
        if (seen.insert(seat.host).second) placement.hosts.push_back(seat.host);
        if (std::ssize(seats) < working_ranks) seats.push_back(std::move(seat));
    }
    if (auto warning = crowding_warning(seats)) placement.warnings.push_back(std::move(*warning));

    const std::vector<int> shares = core_shares(seats);
    std::vector<std::string> threads_by_rank(ranks.size(), "1");
    for (std::size_t rank = 0; rank < seats.size(); ++rank) {
        threads_by_rank[rank] = std::to_string(seats[rank].threads > 0 ? seats[rank].threads : shares[rank]);
    }
    placement.threads = std::stoi(ranks.scatter(std::move(threads_by_rank)));
    return placement;
}

}  // namespace isleplan
