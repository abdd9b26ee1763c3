// The commands that only read, make or judge files: check, generate and convert.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>
#include <utility>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "formats/factory/workbook.hpp"
#include "formats/schedules/verdict_json.hpp"
#include "formats/text/scalars.hpp"
#include "isleplan/formats/instance_file.hpp"
#include "isleplan/model/errors.hpp"
#include "isleplan/model/generator.hpp"
#include "isleplan/model/objective.hpp"
#include "model/limits.hpp"
#include "model/times/ticks.hpp"
#include "run/input/input_files.hpp"
#include "run/input/reading_notes.hpp"
#include "run/options/reading_options.hpp"
#include "run/output/schedule_file.hpp"
#include "storage/file_status.hpp"
#include "storage/output_file.hpp"
#include "storage/run_file.hpp"
#include "storage/seal.hpp"

namespace isleplan::cli {
namespace {

const OptionSpec out_option{"out", OptionKind::execution, OptionType::path, "FILE.json",
                            "write there, not to stdout; FILE.xlsx is a workbook"};

/// The options of reading, and then `others`.
std::vector<OptionSpec> with_reading_options(std::vector<OptionSpec> others) {
    for (int place = 0; const char* name : reading_options) others.insert(others.begin() + place++, *find_option(name));
    return others;
}

Options options_of(const Arguments& arguments) {
    Options options;
    for (const char* name : reading_options) {
        if (const auto given = arguments.values.find(name); given != arguments.values.end())
            options.set(name, given->second);
    }
    return options;
}

Instance read_first_operand(const Arguments& arguments) {
    const std::string& path = arguments.operands.front();
    LoadedInstance loaded = read_instance_file(path, options_of(arguments));
    tell_of_reading(path, loaded,
                    {.note = [](const std::string& note) { print_message(note); }, .warning = print_warning});
    return std::move(loaded.instance);
}

/// Writes to the file that `option` names, or else to stdout. `ending` is the one that suits the text, if it is no
/// workbook.
void deliver(const Arguments& arguments, std::string_view option, std::string_view ending, std::string_view text) {
    const std::filesystem::path path = arguments.get<std::string>(option).value_or("-");
    if (path == "-") return print_result(text);
    if (type_at(path) == std::filesystem::file_type::regular && !is_own_stream(path)) {
        if (!arguments.operands.empty() && std::filesystem::equivalent(path, arguments.operands.front()))
            throw InputError(fmt::format("--{}: {} is the input; name another file", option, path.string()));
        if (!arguments.flag("force"))
            throw InputError(fmt::format("--{}: {} exists; replace it with --force", option, path.string()));
    }
    check_writable(path);
    if (path.has_extension() && !names_a_workbook(path) && lower_case(path.extension().string()) != ending) {
        print_warning(
            fmt::format("--{}: {} will be a {} file, whatever its ending; --out writes an instance, and "
                        "`convert RUN.h5 --schedule` a schedule",
                        option, path.string(), ending));
    }
    replace_file(path, text);
}

void deliver_instance(const Arguments& arguments, const Instance& instance, Moments moments) {
    const bool is_workbook = names_a_workbook(arguments.get<std::string>("out").value_or(""));
    deliver(arguments, "out", ".json",
            is_workbook ? tables::instance_to_workbook(instance) : instance_to_json(instance, moments));
}

/// `rows` must be valid. Their times may be finer than the instance's, and are not rounded here.
std::string verdict(Instance instance, std::span<const ScheduleRow> rows) {
    set_decimals(instance, common_decimals(instance, rows));
    const Schedule schedule = schedule_from_rows(instance, rows);
    std::string text = "valid makespan=" + instance.in_units(schedule.makespan()).text();
    if (has_due_dates(instance)) {
        const Time tardiness = objective_value(instance, schedule, Objective::tardiness);
        text += fmt::format(" tardiness{}{}",
                            tardiness < limits::objective_value ? "=" : ">=", instance.in_units(tardiness).text());
    }
    return text + '\n';
}

ExitCode check(const Arguments& arguments) {
    if (arguments.operands.size() == 1 && !is_run_file(arguments.operands.front())) {
        throw InputError("check: SCHEDULE.csv is missing; only a run file holds a schedule of its own");
    }
    Instance instance = read_first_operand(arguments);
    const auto [rows, warnings, is_checked] =
        read_schedule_file(arguments.operands.back(), instance, options_of(arguments));
    for (const std::string& warning : warnings) print_warning(warning);
    if (arguments.flag("json")) {
        const Verdict judged = judge_rows(instance, rows);
        print_result(verdict_to_json(std::move(instance), judged));
        return judged.breaches.empty() ? exit_done : exit_failure;
    }
    if (const auto broken = broken_rules(instance, rows); !broken.empty()) {
        print_result(fmt::format("{}\n", fmt::join(broken, "\n")));
        return exit_failure;
    }
    print_result(verdict(std::move(instance), rows));
    return exit_done;
}

ExitCode convert(const Arguments& arguments) {
    const std::optional<std::string> schedule = arguments.get<std::string>("schedule");
    if (schedule) {
        const RunFile run = read_run_file(arguments.operands.front());
        deliver(arguments, "schedule", ".csv", schedule_file_content(run.instance, run.best, *schedule));
    }
    if (!schedule || arguments.values.contains("out"))
        deliver_instance(arguments, read_first_operand(arguments),
                         arguments.flag("dates") ? Moments::as_dates : Moments::as_numbers);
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
    settings.due_factor = arguments.get<double>("due");
    settings.choices = arguments.get<double>("choices").value_or(0);
    settings.shape = arguments.get<std::string>("shape");
    settings.calendars = arguments.flag("calendars");
    settings.workers = arguments.flag("workers");
    settings.assemblies = arguments.flag("assemblies");
    deliver_instance(arguments, generate_instance(settings), Moments::as_dates);
    return exit_done;
}

OptionSpec count_option(std::string_view name, std::string_view help, std::int64_t least, std::int64_t most) {
    return {name, OptionKind::execution, OptionType::integer, "N", help, least, most};
}

}  // namespace

Command check_command() {
    return {.name = "check",
            .summary = "Check a schedule against an instance: print its makespan, or each broken rule",
            .operands = {"INSTANCE|RUN.h5", "SCHEDULE.csv|RUN.h5"},
            .options = with_reading_options({*find_option("json")}),
            .example = "isleplan check instances/moon-5x21-fixed.json instances/table6.csv",
            .optional_operands = 1,
            .run = check};
}

Command generate_command() {
    return {.name = "generate",
            .summary = "Print a random instance like the paper's example or of a shape, as JSON",
            .operands = {},
            .options = {count_option("parts", "how many parts; required", 1, limits::operations),
                        {"shape", OptionKind::execution, OptionType::keyword, "NAME",
                         "a shop of like plants and fixed routes", 0, 0, shape_names()},
                        count_option("operations", "over all parts; 4.3 a part by default", 1, limits::operations),
                        count_option("plants", "0.7 times the root of the parts by default", 1, limits::machines),
                        count_option("machines-per-plant", "3 by default", 1, limits::machines),
                        count_option("families", "of setups; by default one per operation up to 250, else 60", 1,
                                     limits::operations),
                        count_option("seed", "1 by default", 0, std::numeric_limits<std::int64_t>::max()),
                        {"choices",
                         OptionKind::execution,
                         OptionType::real,
                         "[SHARE]",
                         "give this share of the operations a second way; 0.6 if left out",
                         0,
                         1,
                         {},
                         {},
                         "0.6"},
                        {"due",
                         OptionKind::execution,
                         OptionType::real,
                         "[FACTOR]",
                         "draw weights, and due dates up to this many mean loads; 1.2 if left out",
                         0,
                         1000,
                         {},
                         {},
                         "1.2"},
                        {"calendars", OptionKind::execution, OptionType::flag, "",
                         "add dates, shifts, a holiday, maintenance, waits and unbroken work"},
                        {"workers", OptionKind::execution, OptionType::flag, "",
                         "add two workers to every three machines, some of which run unattended"},
                        {"assemblies", OptionKind::execution, OptionType::flag, "",
                         "join the parts into orders of up to six, as components of each other"},
                        out_option,
                        *find_option("force")},
            .example = "isleplan generate --parts 30 --seed 7 > thirty.json",
            .run = generate};
}

Command convert_command() {
    return {
        .name = "convert",
        .summary =
            "Print an instance of any format as JSON, or a run file's schedule as CSV; or write either as a workbook",
        .operands = {"FILE"},
        .options = with_reading_options({out_option,
                                         {"schedule", OptionKind::execution, OptionType::path, "FILE.csv",
                                          "write a run file's schedule; - for stdout; FILE.xlsx adds lists to print"},
                                         {"dates", OptionKind::execution, OptionType::flag, "",
                                          "write an instance's moments as dates, if it has a clock"},
                                         *find_option("force")}),
        .example = "isleplan convert mk01.fjs --format fjsp > mk01.json",
        .run = convert};
}

}  // namespace isleplan::cli
