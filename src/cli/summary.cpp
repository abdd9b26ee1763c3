#include "cli/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/schedule_tables.hpp"
#include "model/text/number_text.hpp"
#include "search/search.hpp"

namespace isleplan::cli {
namespace {

/// The distance to the lower bound, as a share of the value. The bound may be weak, so this is no gap to the optimum.
double most_gain_percent(Decimal value, Decimal bound) {
    return value.ticks == 0 ? 0
                            : 100 * static_cast<double>(value.ticks - bound.ticks) / static_cast<double>(value.ticks);
}

std::string score_line(std::string_view name, Decimal value, Decimal bound) {
    return fmt::format("{} {}, lower bound {}, so at most {:.1f}% could still be gained\n", name, value.text(),
                       bound.text(), most_gain_percent(value, bound));
}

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
    return fmt::format("generation {}  best {}{}  at most {:.1f}% to gain  {} evaluations/s{}", progress.generation,
                       name, progress.value.text(), most_gain_percent(progress.value, progress.value_bound),
                       rate_text(progress.evaluations_per_second),
                       progress.seconds_left ? fmt::format("  {} left", clock_text(*progress.seconds_left)) : "");
}

std::string summary(const Instance& instance, const RunResult& result) {
    std::string text = schedule_tables(instance, result.schedule);
    text += score_line(objective_name(result.objective), result.value, result.value_bound);
    if (result.objective != Objective::makespan) {
        text += fmt::format("makespan {}, lower bound {}\n", result.in_units(result.makespan).text(),
                            result.in_units(result.lower_bound).text());
    }
    text += fmt::format("stop: {}, after {} and {} in {:.2f} s\n", stop_name(result.stop),
                        counted(result.generations, "generation"), counted(result.evaluations, "evaluation"),
                        result.seconds);
    text += fmt::format("seed {}, {} on {} of {}, vector target {}\n", result.seed, counted(result.islands, "island"),
                        counted(result.ranks, "rank"), counted(result.threads, "thread"), vector_target());
    return result.out.empty() ? text : text + fmt::format("run file: {}\n", result.out);
}

std::string json_summary(const RunResult& result) {
    const nlohmann::ordered_json object{{"generations", result.generations},
                                        {"evaluations", result.evaluations},
                                        {"seconds", result.seconds},
                                        {"stop", stop_name(result.stop)},
                                        {"seed", result.seed},
                                        {"islands", result.islands},
                                        {"ranks", result.ranks},
                                        {"threads", result.threads},
                                        {"out", result.out}};
    // A path need not be UTF-8.
    const std::string figures = object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    // Times are written as text, since a double would round those of many digits.
    return fmt::format(R"({{"makespan":{},"lower_bound":{},{},"objective":"{}","value":{},"value_bound":{}}})"
                       "\n",
                       result.in_units(result.makespan).text(), result.in_units(result.lower_bound).text(),
                       figures.substr(1, figures.size() - 2), objective_name(result.objective), result.value.text(),
                       result.value_bound.text());
}

}  // namespace isleplan::cli
