#include "run/resources/memory.hpp"

#include <fmt/format.h>

#include "islands/mpi/layout.hpp"
#include "isleplan/model/errors.hpp"
#include "run/setup/settings.hpp"
#include "search/search.hpp"

namespace isleplan {

double population_bytes(const Instance& instance, const ResolvedOptions& resolved) {
    const std::size_t place = sizeof(MachineId) + (instance.workers.empty() ? 0 : sizeof(WorkerId));
    const std::size_t gene = sizeof(Priority) + (algorithm_of(resolved.options) == Algorithm::ga ? 0 : place);
    constexpr std::size_t heap_overhead = 32;
    const std::size_t individual = sizeof(Individual) + heap_overhead + gene * instance.operations.size();
    return static_cast<double>(individual) * static_cast<double>(resolved.options.integer("population").value());
}

double bytes_needed(const Instance& instance, const ResolvedOptions& resolved, int rank, RunLayout layout) {
    const auto islands = static_cast<int>(resolved.options.integer("islands").value());
    // A rank holds the parents and offspring of its islands. To save, rank 0 holds all islands about three times more.
    const int populations = 2 * even_share(rank, layout.ranks, islands).count + (rank == 0 ? 3 * islands : 0);
    const SearchBytes search = search_bytes(algorithm_of(resolved.options), instance);
    // Rank 0 also builds the best schedule, checks it, and writes it out beside the instance's text.
    constexpr double saving_bytes_per_operation = 200;
    const double saving = rank == 0 ? saving_bytes_per_operation * instance.operation_count() : 0;
    return population_bytes(instance, resolved) * populations + search.tables + search.each_thread * layout.threads +
           saving;
}

void check_memory(const Instance& instance, const ResolvedOptions& resolved, int rank, RunLayout layout,
                  double bytes_left) {
    const double needed = bytes_needed(instance, resolved, rank, layout);
    if (needed <= bytes_left) return;
    const std::int64_t islands = resolved.options.integer("islands").value();
    const std::int64_t population = resolved.options.integer("population").value();
    throw InputError(fmt::format(
        "--population {} with --islands {} and --threads {} needs about {:.0f} MB of memory on rank {}, which has "
        "{:.0f} MB; lower one, or ask for more memory",
        population, islands, layout.threads, needed / 1e6, rank, bytes_left / 1e6));
}

}  // namespace isleplan
