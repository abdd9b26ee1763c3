#pragma once

#include <string>

#include "islands/settings.hpp"
#include "run/setup/resolved_options.hpp"

namespace isleplan {

/// What a run file says about the run in it.
struct EarlierRun {
    std::string path;
    Instance instance;
    ResolvedOptions resolved;
    Stop stop = Stop::running;
};

/// Returns the options that continue `earlier`: its search options, and its budgets unless others are `given`. A budget
/// that ended the run is dropped once another is given, or the run could not go on. Throws an InputError that names
/// each difference in the instance or the search.
[[nodiscard]] ResolvedOptions continued_options(const Instance& instance, const Options& given,
                                                const EarlierRun& earlier);

}  // namespace isleplan
