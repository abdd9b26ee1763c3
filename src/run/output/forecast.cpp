#include "run/output/forecast.hpp"

#include <algorithm>

#include "run/resources/memory.hpp"

namespace isleplan {

RunProgress forecast(const Progress& first, const Progress& now, const Budget& budget) {
    RunProgress progress;
    progress.generation = now.generation;
    const double elapsed = now.seconds - first.seconds;
    const std::int64_t generations = now.generation - first.generation;
    const std::int64_t evaluations = std::max<std::int64_t>(now.evaluations - first.evaluations, 0);
    if (elapsed > 0) progress.evaluations_per_second = static_cast<double>(evaluations) / elapsed;

    const auto ends_in = [&](double seconds) {
        progress.seconds_left = std::max(0.0, std::min(seconds, progress.seconds_left.value_or(seconds)));
    };
    const auto ends_after = [&](std::int64_t left, std::int64_t done) {
        if (done > 0) ends_in(elapsed * static_cast<double>(left) / static_cast<double>(done));
    };
    if (budget.seconds) ends_in(*budget.seconds - now.seconds);
    if (budget.generations) ends_after(*budget.generations - now.generation, generations);
    if (budget.evaluations) ends_after(*budget.evaluations - now.evaluations, evaluations);
    if (budget.stall) ends_after(now.improved_at + *budget.stall - now.generation, generations);
    return progress;
}

double seconds_for_search(const Instance& instance, const ResolvedOptions& resolved, double start_up) {
    const double limit = resolved.options.real("time-limit").value();
    // Gathering, encoding and syncing a run file together go at about this pace.
    constexpr double bytes_saved_per_second = 100e6;
    // The best schedule is built, checked and written out at about this one.
    constexpr double operations_saved_per_second = 500e3;
    const auto islands = static_cast<double>(resolved.options.integer("islands").value());
    const double saving = std::min(limit / 2, islands * population_bytes(instance, resolved) / bytes_saved_per_second +
                                                  instance.operation_count() / operations_saved_per_second);
    constexpr double grace = 0.1;
    return std::clamp(limit + grace - start_up - saving, 0.0, limit);
}

}  // namespace isleplan
