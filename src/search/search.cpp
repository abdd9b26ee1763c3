#include "search/search.hpp"

#include "search/ga/ga.hpp"
#include "search/memetic/memetic.hpp"

namespace isleplan {

SearchSettings default_settings(Algorithm algorithm, const Instance& instance) {
    if (algorithm == Algorithm::memetic) return memetic_settings(instance);
    SearchSettings of_the_paper;
    of_the_paper.algorithm = Algorithm::ga;
    return of_the_paper;
}

Pace default_pace(Algorithm algorithm, const Instance& instance) {
    if (algorithm == Algorithm::memetic) return memetic_pace(instance);
    return {.round_generations = 10, .migration_interval = 10, .migrants = 2, .generations = 200, .stall = {}};
}

std::unique_ptr<Search> make_search(const Instance& instance, const SearchSettings& settings, Time lower_bound,
                                    int threads) {
    return settings.algorithm == Algorithm::memetic ? make_memetic(instance, settings, lower_bound, threads)
                                                    : make_ga(instance, settings, threads);
}

}  // namespace isleplan
