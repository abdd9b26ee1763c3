#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <utility>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/signals.hpp"
#include "cli/summary.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "run/output/result_text.hpp"
#include "run/run.hpp"
#include "storage/seal.hpp"

namespace isleplan::cli {
namespace {

/// Taken before `main`, so that the time limit covers the start of MPI too.
const auto program_start = std::chrono::steady_clock::now();

/// The one option that belongs to the command and not to the run.
const OptionSpec dry_run{"dry-run", OptionKind::execution, OptionType::flag, "",
                         "check all input, show how each column is read, and stop there"};

/// The process id keeps apart the jobs that start in one folder in one second.
std::string new_run_name(const std::filesystem::path& instance) {
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    std::array<char, 32> moment{};
    std::strftime(moment.data(), moment.size(), "%Y%m%d-%H%M%S", localtime_r(&now, &local));
    return fmt::format("{}-{}-{}.h5", instance.stem().string(), moment.data(), getpid());
}

Options gather_options(const Arguments& arguments) {
    Options options;
    for (const auto& [name, value] : arguments.values) {
        if (name != dry_run.name) options.set(name, value);
    }
    options = with_config_file(options);
    if (options.has("out")) return options;
    const std::string& path = arguments.operands.front();
    if (!options.flag("resume")) {
        options.set("out", new_run_name(path));
    } else if (is_run_file(path)) {
        options.set("out", path);
    }
    return options;
}

RunObserver console_observer(bool quiet) {
    RunObserver observer{.warning = print_warning, .interrupt = &stop_requested()};
    if (quiet) return observer;
    observer.note = [](const std::string& note) { print_message(note); };
    observer.progress = [](const RunProgress& progress) {
        if (progress_is_due()) print_progress(progress_line(progress));
    };
    return observer;
}

void show_result(const Instance& instance, const RunResult& result, const Options& options, bool prints_table) {
    const std::string text = options.flag("json") ? json_summary(result) : summary(instance, result);
    print_result(prints_table ? schedule_to_csv(instance, result.schedule) : text);
    if (prints_table) write_stderr(text);
    if (result.stop == Stop::signal)
        print_message(fmt::format("interrupted; continue with --resume --out {}", result.out));
}

/// Prints a schedule that could not be saved, so that it is not lost.
void show_unsaved(const Instance& instance, const RunResult& result, const Options& options, bool prints_table) {
    if (prints_table) return show_result(instance, result, options, prints_table);
    const std::string table = schedule_to_csv(instance, result.schedule);
    if (options.flag("json")) {
        print_message(
            fmt::format("the schedule of {} {} follows", objective_name(result.objective), result.value.text()));
        write_stderr(table);
        print_result(json_summary(result));
    } else {
        print_result(fmt::format("{}\n{}", table, summary(instance, result)));
    }
}

ExitCode run_solve(const Arguments& arguments, const Ranks& world, RankWatch& watch) {
    std::unique_ptr<SideThread> starting = end_soon_if_urged();
    Options options;
    on_root(world, [&] { options = gather_options(arguments); });
    watch.change(watch_settings(options.over({{"rank-timeout", arguments.rank_timeout()}}), world));
    const bool prints_table = options.text("schedule") == "-";
    if (prints_table) options.erase("schedule");
    const std::string& path = arguments.operands.front();
    const RunObserver observer = console_observer(options.flag("quiet"));
    const RunContext context{
        .instance_path = path, .started = program_start, .watch = &watch, .on_search = [&] { starting.reset(); }};
    const Instance instance = load_instance_on(path, options, world, observer, arguments.flag(dry_run.name));
    if (arguments.flag(dry_run.name)) {
        check_inputs(instance, options, world, observer, context);
        return exit_done;
    }
    try {
        const RunResult result = solve_on(instance, options, world, observer, context);
        on_root(world, [&] { show_result(as_solved(instance, result), result, options, prints_table); });
        return result.stop == Stop::signal ? exit_interrupted : exit_done;
    } catch (const SaveError& error) {
        on_root(world, [&] {
            print_error(error.what());
            show_unsaved(as_solved(instance, error.result), error.result, options, prints_table);
        });
        return exit_failure;
    }
}

}  // namespace

Command solve_command() {
    std::vector<OptionSpec> options(option_specs().begin(), option_specs().end());
    options.push_back(dry_run);
    return {.name = "solve",
            .summary = "Search for a schedule of least makespan, tardiness or flow time",
            .operands = {"INSTANCE"},
            .options = std::move(options),
            .example = "isleplan solve instances/plants-20x86.json --time-limit 10 --out run.h5 --schedule run.csv",
            .run_on_ranks = run_solve};
}

}  // namespace isleplan::cli
