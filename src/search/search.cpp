#include "search/search.hpp"

#include <algorithm>

#include "model/assemblies/components.hpp"
#include "model/staffing.hpp"
#include "model/workers/pools.hpp"
#include "search/ga/ga.hpp"
#include "search/memetic/memetic.hpp"

namespace isleplan {
namespace {

constexpr int memetic_version = 3;
constexpr int ga_version = 1;

/// How many pairs of a machine and a pool the operations have.
double staffed_modes(const Instance& instance) {
    const Pools pools(instance, MachineHours(instance));
    double modes = 0;
    for (const Operation& operation : instance.operations)
        for_each_staffing(instance, operation, [&](Staffing one) { modes += pools.leads(one.worker) ? 1 : 0; });
    return modes;
}

}  // namespace

std::string_view algorithm_name(Algorithm algorithm) { return algorithm == Algorithm::ga ? "ga" : "memetic"; }

Algorithm algorithm_named(std::string_view name) {
    return name == algorithm_name(Algorithm::ga) ? Algorithm::ga : Algorithm::memetic;
}

int search_version(Algorithm algorithm) { return algorithm == Algorithm::ga ? ga_version : memetic_version; }

Defaults defaults_of(Algorithm algorithm, const Instance& instance, Objective objective) {
    if (algorithm == Algorithm::memetic) return memetic_defaults(instance, objective);
    return {.settings = {.algorithm = Algorithm::ga, .objective = objective},
            .migration_interval = 10,
            .migrants = 2,
            .generations = 200};
}

int round_generations(Algorithm algorithm) { return algorithm == Algorithm::ga ? 10 : 1; }

SearchBytes search_bytes(Algorithm algorithm, const Instance& instance) {
    double alternatives = 0;
    for (const Operation& operation : instance.operations)
        alternatives += static_cast<double>(operation.alternatives.size());
    const double operations = instance.operation_count();
    // The factors are the bytes of the main arrays, rounded up.
    if (algorithm == Algorithm::ga)
        return {.tables = 80 * operations + 80 * alternatives, .each_thread = 200 * operations};
    const double tables = 60 * operations + 64 * alternatives;
    if (!instance.workers.empty() || has_needs(instance))
        return {.tables = tables + 200 * operations + 112 * staffed_modes(instance), .each_thread = 400 * operations};
    return {.tables = tables, .each_thread = 180 * operations + 32 * alternatives};
}

std::unique_ptr<Search> make_search(const Instance& instance, const SearchSettings& settings, Score lower_bound,
                                    int threads) {
    return settings.algorithm == Algorithm::memetic ? make_memetic(instance, settings, lower_bound, threads)
                                                    : make_ga(instance, settings, threads);
}

}  // namespace isleplan
