#include "run/advice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "isleplan/islands/layout.hpp"
#include "isleplan/model/errors.hpp"
#include "run/planning.hpp"

namespace isleplan {

void check_memory(const Instance& instance, const Plan& plan, int rank, int ranks, double bytes_left) {
    const auto islands = static_cast<int>(plan.options.integer("islands").value());
    const std::int64_t population = plan.options.integer("population").value();
    const std::size_t gene = sizeof(Priority) + (algorithm_of(plan.options) == Algorithm::ga ? 0 : sizeof(MachineId));
    constexpr std::size_t heap_overhead = 32;
    const std::size_t individual = sizeof(Individual) + heap_overhead + gene * instance.operations.size();
    // A rank holds the parents and offspring of its islands. To save, rank 0 holds all islands about three times more.
    const int populations = 2 * islands_of_rank(rank, ranks, islands).count + (rank == 0 ? 3 * islands : 0);
    const double needed = static_cast<double>(individual) * static_cast<double>(population) * populations;
    if (needed <= bytes_left) return;
    throw InputError(fmt::format(
        "--population {} with --islands {} needs about {:.0f} MB of memory on rank {}, which has {:.0f} MB; lower one",
        population, islands, needed / 1e6, rank, bytes_left / 1e6));
}

std::vector<std::string> idleness_warnings(int islands, int ranks, int threads, int tasks_per_island) {
    std::vector<std::string> warnings;
    if (ranks > islands) {
        warnings.push_back(
            fmt::format("{} of {} ranks will be idle, with no island; give --islands {} or start fewer ranks",
                        ranks - islands, ranks, ranks));
    }
    const std::int64_t tasks = std::int64_t{std::max(1, islands / ranks)} * tasks_per_island;
    if (tasks < threads) {
        warnings.push_back(
            fmt::format("{} of a rank's {} threads will be idle; raise --islands or --population, or give --threads {}",
                        threads - tasks, threads, tasks));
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
