#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/process.hpp"
#include "cli/signals.hpp"
#include "islands/mpi/launcher.hpp"
#include "isleplan/model/errors.hpp"
#include "isleplan/run/version.hpp"
#include "model/text/faults.hpp"
#include "search/search.hpp"

namespace isleplan::cli {
namespace {

using Words = std::span<const std::string>;

std::vector<Command> all_commands() {
    return {
        solve_command(),     //
        check_command(),     //
        generate_command(),  //
        convert_command(),   //
        study_command(),     //
        report_command(),    //
    };
}

/// Turns what `work` throws into an exit code, and prints its message if `speaks` is true.
ExitCode exit_code_of(const std::function<ExitCode()>& work, bool speaks = true) {
    const auto fail = [&](std::string_view message, ExitCode code) {
        if (speaks) print_error(message);
        return code;
    };
    try {
        return work();
    } catch (const InputError& error) {
        return fail(error.what(), exit_bad_input);
    } catch (const std::bad_alloc&) {
        return fail("out of memory", exit_failure);
    } catch (const std::exception& error) {
        return fail(error.what(), exit_failure);
    }
}

/// Lone copies may be meant, as a farm of runs. The job scripts say that they are not, in ISLEPLAN_EXPECTED_RANKS.
void check_launch(const Ranks& world) {
    const auto mismatch = launcher::mismatch(world.size());
    const char* expected = std::getenv("ISLEPLAN_EXPECTED_RANKS");
    if (expected != nullptr && *expected != '\0' && expected != std::to_string(world.size())) {
        throw InputError(fmt::format("ISLEPLAN_EXPECTED_RANKS is {}, but MPI has {}{}", in_quotes(expected),
                                     world.size(), mismatch ? ": " + *mismatch : ""));
    }
    if (mismatch && launcher::is_first_process()) print_warning(*mismatch);
}

ExitCode exit_code_on_ranks(const std::function<ExitCode(const Ranks&)>& work) {
    const MpiSession session;
    // Only now, since MPICH takes USR1 for itself as it starts, and then hangs on it if there is no launcher.
    catch_stop_signals();
    const Ranks world = Ranks::duplicate(Communicator::world());
    const ExitCode code = exit_code_of([&] { return work(world); }, world.rank() == 0);
    // A launcher kills every rank once one has exited with an error, so none leaves before rank 0 has printed.
    world.barrier();
    return code;
}

bool asks_for_help(const std::string& word) { return word == "--help" || word == "-h"; }

ExitCode answer(std::string_view text) {
    print_result(text);
    return exit_done;
}

ExitCode run_command(const Command& command, Words all_words) {
    const Words words = all_words.subspan(1);
    if (command.hand_over != nullptr) return command.hand_over(words);
    if (std::ranges::any_of(words, asks_for_help)) return answer(command_help(command));
    if (command.run != nullptr) return command.run(parse_arguments(command, words));
    hold_stop_signals();
    restart_with_short_spins({all_words.begin(), all_words.end()});
    return exit_code_on_ranks([&](const Ranks& world) {
        world.agree([&] { check_launch(world); });
        Arguments arguments;
        world.agree([&] { arguments = parse_arguments(command, words); });
        return command.run_on_ranks(arguments, world);
    });
}

ExitCode refuse_command(std::span<const Command> commands, Words words) {
    std::vector<std::string> names;
    for (const Command& command : commands) names.emplace_back(command.name);
    const std::string fault = words.empty() ? "no command"
                                            : fmt::format("unknown command {}{}", in_quotes(words.front()),
                                                          did_you_mean(words.front(), names));
    const std::string message =
        fmt::format("{}\nexpected one of {}; see isleplan --help", fault, fmt::join(names, ", "));
    // Under a launcher MPI is needed even for this, so that only one rank prints the message.
    if (!launcher::started_a_rank()) throw InputError(message);
    return exit_code_on_ranks([&](const Ranks& /*world*/) -> ExitCode { throw InputError(message); });
}

ExitCode run_program(Words words) {
    const std::vector<Command> commands = all_commands();
    if (words.empty()) return refuse_command(commands, words);
    const std::string& first = words.front();
    if (first == "help" && words.size() > 1 && words[1] != "help" && !asks_for_help(words[1])) {
        return run_program(std::vector<std::string>{words[1], "--help"});
    }
    if (asks_for_help(first) || first == "help") return answer(program_help(commands));
    if (first == "--version" || first == "-V") {
        return answer(fmt::format("isleplan {} (commit {}, search versions memetic {} and ga {}, vector target {})\n",
                                  version(), commit(), search_version(Algorithm::memetic),
                                  search_version(Algorithm::ga), vector_target()));
    }
    const auto command = std::ranges::find(commands, first, &Command::name);
    return command == commands.end() ? refuse_command(commands, words) : run_command(*command, words);
}

}  // namespace
}  // namespace isleplan::cli

int main(int argc, char** argv) {
    using namespace isleplan::cli;
    guard_streams();
    return exit_code_of([&] { return run_program(std::vector<std::string>(argv + 1, argv + argc)); });
}
