#include "isleplan/search/search.hpp"

#include "search/ga/ga.hpp"

namespace isleplan {

SearchSettings default_settings(Algorithm algorithm, const Instance& /*instance*/) {
    SearchSettings settings;
    settings.algorithm = algorithm;
    return settings;
}

Pace default_pace(Algorithm /*algorithm*/, const Instance& /*instance*/) {
    return {.round_generations = 10, .migration_interval = 10, .migrants = 2, .generations = 200, .stall = {}};
}

std::unique_ptr<Search> make_search(const Instance& instance, const SearchSettings& settings, Time /*lower_bound*/,
                                    int threads) {
    return make_ga(instance, settings, threads);
}

}  // namespace isleplan
