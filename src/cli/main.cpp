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
#include "islands/watch/giving_up.hpp"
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
        prove_command(),     //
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

using WorkOnRanks = std::function<ExitCode(const Ranks&, RankWatch&)>;

ExitCode exit_code_on_ranks(const WorkOnRanks& work, double rank_timeout) {
    const bool is_watched = rank_timeout > 0 && launcher::started_a_rank();
    // Nothing tells a slow start or end of MPI from a silent one, and that of a large job can take minutes.
    const double patience = is_watched ? 10 * std::max(rank_timeout, 1.0) : 0;
    auto limit = give_up_after(patience, "the ranks did not all start");
    const MpiSession session(is_watched ? MPI_THREAD_MULTIPLE : MPI_THREAD_FUNNELED);
    // Only now, since MPICH takes USR1 for itself as it starts, and then hangs on it if there is no launcher.
    catch_stop_signals();
    const Ranks world = Ranks::duplicate(Communicator::world());
    std::optional<RankWatch> watch(std::in_place, world, WatchSettings{.timeout = rank_timeout});
    limit.reset();
    if (world.rank() == 0 && watch->warning()) print_warning(*watch->warning());
    const ExitCode code = exit_code_of([&] { return work(world, *watch); }, world.rank() == 0);
    // A launcher kills every rank once one has exited with an error, so none leaves before rank 0 has printed.
    world.barrier();
    watch.reset();
    limit = give_up_after(patience, "the ranks did not all finish");
    return code;
}

/// It is needed before MPI starts, and so before any fault in the arguments can be told.
double rank_timeout_in(const Command& command, Words words) try {
    return parse_arguments(command, words).rank_timeout();
} catch (const InputError&) {
    return Arguments{}.rank_timeout();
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
    const auto work = [&](const Ranks& world, RankWatch& watch) {
        world.agree([&] { check_launch(world); });
        Arguments arguments;
        world.agree([&] { arguments = parse_arguments(command, words); });
        return command.run_on_ranks(arguments, world, watch);
    };
    return exit_code_on_ranks(work, rank_timeout_in(command, words));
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
    const auto refuse = [&](const Ranks& /*world*/, RankWatch& /*watch*/) -> ExitCode { throw InputError(message); };
    return exit_code_on_ranks(refuse, Arguments{}.rank_timeout());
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
