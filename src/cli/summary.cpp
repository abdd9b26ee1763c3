#include "cli/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "model/text/number_text.hpp"
#include "search/search.hpp"

namespace isleplan::cli {
namespace {

/// The routes are shown while they fit on a screen.
constexpr int most_parts_shown = 20;
constexpr int most_operations_shown = 100;

/// The distance to the lower bound, as a share of the makespan. The bound may be weak, so this is no gap to the
/// optimum.
double most_gain_percent(Time makespan, Time lower_bound) {
    return makespan == 0 ? 0 : 100 * static_cast<double>(makespan - lower_bound) / static_cast<double>(makespan);
}

std::string rate_text(double rate) {
    if (rate >= 1e6) return fmt::format("{:.1f}M", rate / 1e6);
    if (rate >= 1e3) return fmt::format("{:.0f}k", rate / 1e3);
    return fmt::format("{:.0f}", rate);
}

/// Lists each part's route and machines, like the paper's Table 5.
std::string route_table(const Instance& instance, const Schedule& schedule) {
    std::vector<std::vector<std::string>> steps(instance.parts.size());
    for (const OperationId id : schedule.by_start()) {
        const Operation& operation = instance.operations[id];
        const Machine& machine = instance.machines[schedule.bookings[id].machine];
        steps[operation.part].push_back(fmt::format("{} ({})", operation.name, machine.name));
    }
    std::size_t width = 4;
    for (const Part& part : instance.parts) width = std::max(width, part.name.size());
    std::string table = fmt::format("{:{}}  route: operation (machine)\n", "part", width);
    for (PartId part = 0; part < instance.part_count(); ++part) {
        table += fmt::format("{:{}}  {}\n", instance.parts[part].name, width, fmt::join(steps[part], " > "));
    }
    return table;
}

}  // namespace

std::string clock_text(double seconds) {
    const std::int64_t whole = std::llround(std::min(seconds, 1e15));
    return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string progress_line(const RunProgress& progress) {
    return fmt::format("generation {}  best {}  at most {:.1f}% to gain  {} evaluations/s{}", progress.generation,
                       progress.best, most_gain_percent(progress.best, progress.lower_bound),
                       rate_text(progress.evaluations_per_second),
                       progress.seconds_left ? fmt::format("  {} left", clock_text(*progress.seconds_left)) : "");
}

std::string summary(const Instance& instance, const RunResult& result) {
    const bool is_small =
        instance.part_count() <= most_parts_shown && instance.operation_count() <= most_operations_shown;
    std::string text = is_small ? route_table(instance, result.schedule) + "\n" : "";
    text += fmt::format("makespan {}, lower bound {}, so at most {:.1f}% could still be gained\n", result.makespan,
                        result.lower_bound, most_gain_percent(result.makespan, result.lower_bound));
    text += fmt::format("stop: {}, after {} and {} in {:.2f} s\n", stop_name(result.stop),
                        counted(result.generations, "generation"), counted(result.evaluations, "evaluation"),
                        result.seconds);
    text += fmt::format("seed {}, {} on {} of {}, vector target {}\n", result.seed, counted(result.islands, "island"),
                        counted(result.ranks, "rank"), counted(result.threads, "thread"), vector_target());
    return result.out.empty() ? text : text + fmt::format("run file: {}\n", result.out);
}

std::string json_summary(const RunResult& result) {
    const nlohmann::ordered_json object{{"makespan", result.makespan},
                                        {"lower_bound", result.lower_bound},
                                        {"generations", result.generations},
                                        {"evaluations", result.evaluations},
                                        {"seconds", result.seconds},
                                        {"stop", stop_name(result.stop)},
                                        {"seed", result.seed},
                                        {"islands", result.islands},
                                        {"ranks", result.ranks},
                                        {"threads", result.threads},
                                        {"out", result.out}};
    // A path need not be UTF-8.
    return object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

}  // namespace isleplan::cli
