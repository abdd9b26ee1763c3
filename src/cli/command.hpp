#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "islands/mpi/ranks.hpp"
#include "islands/watch/rank_watch.hpp"
#include "run/options/option_specs.hpp"

namespace isleplan::cli {

/// A RankWatch ends the program with a further one, `silent_rank_code`.
enum ExitCode { exit_done = 0, exit_failure = 1, exit_bad_input = 2, exit_interrupted = 75 };

/// What follows a command's name, checked against its declaration.
struct Arguments {
    std::vector<std::string> operands;
    Options::Values values;  ///< By option, in the declared type.

    template <typename Value>
    [[nodiscard]] std::optional<Value> get(std::string_view name) const {
        const auto found = values.find(name);
        return found == values.end() ? std::nullopt : std::optional(std::get<Value>(found->second));
    }
    [[nodiscard]] bool flag(std::string_view name) const { return get<bool>(name).value_or(false); }
    [[nodiscard]] double rank_timeout() const {
        return get<double>("rank-timeout")
            .value_or(fixed_defaults(OptionKind::execution).real("rank-timeout").value_or(0));
    }
};

/// A command of the program. It has one of the three ways to run. An InputError from it gives exit code 2, any other
/// exception 1.
struct Command {
    std::string_view name;
    std::string_view summary;
    std::vector<std::string_view> operands;
    std::vector<OptionSpec> options;
    std::string_view example;
    std::size_t optional_operands = 0;  ///< So many of the last operands may be left out.

    /// Runs without MPI.
    ExitCode (*run)(const Arguments&) = nullptr;
    /// Runs on every rank, with the stop signals caught. It must return or throw alike on all of them.
    ExitCode (*run_on_ranks)(const Arguments&, const Ranks& world, RankWatch& watch) = nullptr;
    /// Passes its arguments, `--help` included, on to another program.
    ExitCode (*hand_over)(std::span<const std::string> words) = nullptr;
};

/// Does `work` on rank 0 alone. What it throws is thrown on every rank.
inline void on_root(const Ranks& world, const std::function<void()>& work) {
    world.agree([&] {
        if (world.rank() == 0) work();
    });
}

// A new command is a file with such a function, and a line in the list in main.cpp.
Command solve_command();
Command check_command();
Command generate_command();
Command convert_command();
Command study_command();
Command report_command();
Command prove_command();

/// Throws an InputError with every fault of `words`.
[[nodiscard]] Arguments parse_arguments(const Command& command, std::span<const std::string> words);

[[nodiscard]] std::string command_help(const Command& command);
[[nodiscard]] std::string program_help(std::span<const Command> commands);

}  // namespace isleplan::cli
