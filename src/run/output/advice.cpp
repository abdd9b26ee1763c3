#include "run/output/advice.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace isleplan {

std::vector<std::string> idleness_warnings(int islands, int ranks, int threads, int tasks_per_island,
                                           bool takes_islands_in_turn) {
    std::vector<std::string> warnings;
    if (ranks > islands) {
        warnings.push_back(
            fmt::format("{} of {} ranks will be idle, with no island; give --islands {} or start fewer ranks",
                        ranks - islands, ranks, ranks));
    }
    const std::int64_t tasks =
        std::int64_t{takes_islands_in_turn ? 1 : std::max(1, islands / ranks)} * tasks_per_island;
    if (tasks < threads) {
        const std::int64_t enough = std::int64_t{ranks} * ((threads + tasks_per_island - 1) / tasks_per_island);
        const std::string cure = takes_islands_in_turn ? "start more ranks in their place, with"
                                                       : fmt::format("give --islands {} to use them, or", enough);
        warnings.push_back(fmt::format("{} of a rank's {} threads will be idle; {} --threads {}", threads - tasks,
                                       threads, cure, tasks));
    }
    return warnings;
}

std::optional<std::string> waiting_warning(std::span<const RankTime> times, int islands) {
    const std::span working = times.first(std::min<std::size_t>(times.size(), islands));
    double search = 0;
    double waiting = 0;
    for (const RankTime& time : working) {
        search += time.search;
        waiting += time.waiting;
    }
    // A very short run is mostly ranks finding each other.
    constexpr double least_seconds_per_rank = 0.25;
    if (waiting <= std::max(search, least_seconds_per_rank * static_cast<double>(working.size()))) return std::nullopt;
    return fmt::format(
        "the ranks spent {:.0f}% of their time waiting for each other; give each a core of its own and equally many "
        "islands, or raise --migration-interval or --population",
        100 * waiting / (search + waiting));
}

}  // namespace isleplan
