// The commands that only read, make or judge files: check, generate and convert.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "isleplan/model/errors.hpp"
#include "isleplan/model/generator.hpp"
#include "isleplan/model/objective.hpp"
#include "model/limits.hpp"
#include "model/ticks.hpp"
#include "run/output/format_note.hpp"

namespace isleplan::cli {
namespace {

Instance read_first_operand(const Arguments& arguments) {
    const std::string& path = arguments.operands.front();
    LoadedInstance loaded = read_instance(path, arguments.get<std::string>("format").value_or(""));
    if (loaded.format != "json") print_message(format_note(path, loaded));
    return std::move(loaded.instance);
}

/// `rows` must be valid. Their times may be finer than the instance's, and are not rounded here.
std::string verdict(Instance instance, std::span<const ScheduleRow> rows) {
    set_decimals(instance, common_decimals(instance, rows));
    const Schedule schedule = schedule_from_rows(instance, rows);
    const auto value = [&](Objective objective) {
        return instance.in_units(objective_value(instance, schedule, objective)).text();
    };
    std::string text = "valid makespan=" + value(Objective::makespan);
    if (std::ranges::any_of(instance.parts, [](const Part& part) { return part.due.has_value(); })) {
        text += " tardiness=" + value(Objective::tardiness);
    }
    return text + '\n';
}

ExitCode check(const Arguments& arguments) {
    Instance instance = read_first_operand(arguments);
    const std::vector<ScheduleRow> rows = read_schedule_csv(arguments.operands.back());
    if (const auto broken = broken_rules(instance, rows); !broken.empty()) {
        print_result(fmt::format("{}\n", fmt::join(broken, "\n")));
        return exit_failure;
    }
    print_result(verdict(std::move(instance), rows));
    return exit_done;
}

ExitCode convert(const Arguments& arguments) {
    print_result(instance_to_json(read_first_operand(arguments)));
    return exit_done;
}

ExitCode generate(const Arguments& arguments) {
    const auto count = [&](std::string_view name) { return arguments.get<std::int64_t>(name); };
    const auto parts = count("parts");
    if (!parts) throw InputError("generate: --parts N is missing");
    GeneratorSettings settings{
        .parts = *parts, .operations = count("operations"), .plants = count("plants"), .families = count("families")};
    settings.machines_per_plant = count("machines-per-plant").value_or(settings.machines_per_plant);
    settings.seed = count("seed").value_or(settings.seed);
    print_result(instance_to_json(generate_instance(settings)));
    return exit_done;
}

OptionSpec count_option(std::string_view name, std::string_view help, std::int64_t least, std::int64_t most) {
    return {name, OptionKind::execution, OptionType::integer, "N", help, least, most};
}

}  // namespace

Command check_command() {
    return {.name = "check",
            .summary = "Check a schedule against an instance: print its makespan, or each broken rule",
            .operands = {"INSTANCE", "SCHEDULE.csv"},
            .options = {*find_option("format")},
            .example = "isleplan check instances/moon-5x21-fixed.json instances/table6.csv",
            .run = check};
}

Command generate_command() {
    return {.name = "generate",
            .summary = "Print a random instance like the paper's example, as JSON",
            .operands = {},
            .options = {count_option("parts", "how many parts; required", 1, limits::operations),
                        count_option("operations", "over all parts; 4.3 a part by default", 1, limits::operations),
                        count_option("plants", "0.7 times the root of the parts by default", 1, limits::machines),
                        count_option("machines-per-plant", "3 by default", 1, limits::machines),
                        count_option("families", "of setups; by default one per operation up to 250, else 60", 1,
                                     limits::operations),
                        count_option("seed", "1 by default", 0, std::numeric_limits<std::int64_t>::max())},
            .example = "isleplan generate --parts 30 --seed 7 > thirty.json",
            .run = generate};
}

Command convert_command() {
    return {.name = "convert",
            .summary = "Print an instance of any format as JSON",
            .operands = {"FILE"},
            .options = {*find_option("format")},
            .example = "isleplan convert mk01.fjs --format fjsp > mk01.json",
            .run = convert};
}

}  // namespace isleplan::cli
