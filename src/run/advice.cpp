#include "run/advice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "islands/layout.hpp"
#include "isleplan/model/errors.hpp"
#include "run/planning.hpp"

namespace isleplan {
namespace {

double population_bytes(const Instance& instance, const Plan& plan) {
    const std::size_t gene = sizeof(Priority) + (algorithm_of(plan.options) == Algorithm::ga ? 0 : sizeof(MachineId));
    constexpr std::size_t heap_overhead = 32;
    const std::size_t individual = sizeof(Individual) + heap_overhead + gene * instance.operations.size();
    return static_cast<double>(individual) * static_cast<double>(plan.options.integer("population").value());
}

}  // namespace

void check_memory(const Instance& instance, const Plan& plan, int rank, int ranks, double bytes_left) {
    const auto islands = static_cast<int>(plan.options.integer("islands").value());
    const std::int64_t population = plan.options.integer("population").value();
    // A rank holds the parents and offspring of its islands. To save, rank 0 holds all islands about three times more.
    const int populations = 2 * islands_of_rank(rank, ranks, islands).count + (rank == 0 ? 3 * islands : 0);
    const double needed = population_bytes(instance, plan) * populations;
    if (needed <= bytes_left) return;
    throw InputError(fmt::format(
        "--population {} with --islands {} needs about {:.0f} MB of memory on rank {}, which has {:.0f} MB; lower one",
        population, islands, needed / 1e6, rank, bytes_left / 1e6));
}

double seconds_for_search(const Instance& instance, const Plan& plan, double start_up) {
    const double limit = plan.options.real("time-limit").value();
    // Gathering, encoding and syncing a run file together go at about this pace.
    constexpr double bytes_saved_per_second = 100e6;
    const auto islands = static_cast<double>(plan.options.integer("islands").value());
    const double saving = std::min(limit / 2, islands * population_bytes(instance, plan) / bytes_saved_per_second);
    constexpr double grace = 0.1;
    return std::clamp(limit + grace - start_up - saving, 0.0, limit);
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
