#include "cli/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/schedule_tables.hpp"
#include "run/output/result_text.hpp"

namespace isleplan::cli {
namespace {

std::string rate_text(double rate) {
    if (rate >= 1e6) return fmt::format("{:.1f}M", rate / 1e6);
    if (rate >= 1e3) return fmt::format("{:.0f}k", rate / 1e3);
    return fmt::format("{:.0f}", rate);
}

}  // namespace

std::string clock_text(double seconds) {
    const std::int64_t whole = std::llround(std::min(seconds, 1e15));
    return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string progress_line(const RunProgress& progress) {
    const std::string name =
        progress.objective == Objective::makespan ? "" : fmt::format("{} ", objective_name(progress.objective));
    const std::optional<double> gain = most_gain_percent(progress.value, progress.value_bound);
    const std::string bound =
        gain ? fmt::format("at most {:.1f}% to gain", *gain) : "lower bound " + progress.value_bound.text();
    return fmt::format("generation {}  best {}{}  {}  {} evaluations/s{}", progress.generation, name,
                       progress.value.text(), bound, rate_text(progress.evaluations_per_second),
                       progress.seconds_left ? fmt::format("  {} left", clock_text(*progress.seconds_left)) : "");
}

std::string summary(const Instance& instance, const RunResult& result) {
    const std::string changes = result.changes ? change_tables(instance, result.schedule, *result.changes) : "";
    return schedule_tables(instance, result.schedule) + changes + figures_summary(instance, result);
}

}  // namespace isleplan::cli
