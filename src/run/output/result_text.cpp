#include "run/output/result_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "model/calendars/dates.hpp"
#include "model/text/number_text.hpp"
#include "search/search.hpp"

namespace isleplan {
namespace {

/// Good schedules mostly lie within a few percent of the optimum, so a wider distance is mostly the bound's.
constexpr double most_telling_percent = 10;

std::string settling_lines(const Instance& instance, const RunResult& result) {
    constexpr int most_provable_operations = 50;
    const auto& [last_gain, at_best, worst] = result.settling;
    std::string text = last_gain
                           ? fmt::format("the last gain came after {:.2f} s of {:.2f} s", *last_gain, result.seconds)
                           : "nothing was gained on the schedule to start from";
    if (result.islands > 1 && at_best == result.islands) {
        text += fmt::format("; all {} islands agree", result.islands);
    } else if (result.islands > 1 && at_best > 0) {
        text += fmt::format("; {} of {} islands reached the best value, and the worst has {}", at_best, result.islands,
                            worst.text());
    }
    if (instance.operation_count() <= most_provable_operations && !result.out.empty())
        text += "\n`isleplan prove` on the run file may settle it";
    return text + '\n';
}

std::string changes_line(const PlanChanges& changes) {
    using Kind = ShiftedOrder::Kind;
    const auto count = [&](Kind kind) { return std::ranges::count(changes.orders, kind, &ShiftedOrder::kind); };
    return fmt::format("{} to the old plan; {} now late, {} later and {} earlier\n",
                       counted(std::ssize(changes.operations), "change"), counted(count(Kind::late), "part"),
                       count(Kind::later), count(Kind::earlier));
}

std::string distance_text(Decimal value, Decimal bound) {
    if (value.ticks == bound.ticks) return "so it is optimal";
    const std::optional<double> gain = most_gain_percent(value, bound);
    return gain ? fmt::format("so at most {:.1f}% could still be gained", std::max(*gain, 0.1))
                : "which is too far off to say what could still be gained";
}

}  // namespace

std::optional<double> most_gain_percent(Decimal value, Decimal bound) {
    if (value.ticks == 0) return 0;
    const double percent = 100 * static_cast<double>(value.ticks - bound.ticks) / static_cast<double>(value.ticks);
    return percent <= most_telling_percent ? std::optional(percent) : std::nullopt;
}

std::string score_line(std::string_view name, Decimal value, Decimal bound) {
    return fmt::format("{} {}, lower bound {}, {}\n", name, value.text(), bound.text(), distance_text(value, bound));
}

std::string figures_summary(const Instance& instance, const RunResult& result) {
    std::string text = score_line(objective_name(result.objective), result.value, result.value_bound);
    if (result.objective != Objective::makespan) {
        text += fmt::format("makespan {}, lower bound {}\n", result.in_units(result.makespan).text(),
                            result.in_units(result.lower_bound).text());
    }
    if (instance.clock) {
        text +=
            fmt::format("all is finished at {}; times are in {} from {}\n", moment_text(instance, result.makespan),
                        time_unit_names.at(static_cast<std::size_t>(instance.clock->unit)), moment_text(instance, 0));
    }
    if (instance.plants.size() > 1) text += fmt::format("{} between plants\n", counted(result.plant_moves, "move"));
    if (result.changes) text += changes_line(*result.changes);
    if (!most_gain_percent(result.value, result.value_bound)) text += settling_lines(instance, result);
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
    return fmt::format(
        R"({{"makespan":{},"lower_bound":{},{},"objective":"{}","value":{},"value_bound":{},"plant_moves":{},"changes":{}}})"
        "\n",
        result.in_units(result.makespan).text(), result.in_units(result.lower_bound).text(),
        figures.substr(1, figures.size() - 2), objective_name(result.objective), result.value.text(),
        result.value_bound.text(), result.plant_moves, result.changes ? result.changes->operations.size() : 0);
}

}  // namespace isleplan
