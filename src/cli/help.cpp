#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/command.hpp"

namespace isleplan::cli {
namespace {

std::string_view heading(OptionKind kind) {
    switch (kind) {
        case OptionKind::search:
            return "Search (these decide the result)";
        case OptionKind::budget:
            return "Budget (the first one met ends the run; totals, with --resume)";
        case OptionKind::execution:
            break;
    }
    return "Options";
}

std::string option_help(const OptionSpec& spec) {
    constexpr int indent = 30;
    std::string text = fmt::format(
        "{:{}}{}", fmt::format("  {}--{} {}", spec.name == "out" ? "-o, " : "", spec.name, spec.placeholder), indent,
        spec.help);
    text += spec.default_text.empty() ? "\n" : fmt::format("; {} by default\n", spec.default_text);
    if (!spec.keywords.empty()) text += fmt::format("{:{}}({})\n", "", indent, fmt::join(spec.keywords, ", "));
    return text;
}

}  // namespace

std::string command_help(const Command& command) {
    std::string text = fmt::format("Usage: isleplan {}", command.name);
    for (std::size_t left = command.operands.size(); const std::string_view operand : command.operands)
        text += left-- > command.optional_operands ? fmt::format(" {}", operand) : fmt::format(" [{}]", operand);
    text += fmt::format(" [options]\n\n{}.\n", command.summary);
    std::optional<OptionKind> section;
    for (const OptionSpec& spec : command.options) {
        if (section != spec.kind) text += fmt::format("\n{}:\n", heading(spec.kind));
        section = spec.kind;
        text += option_help(spec);
    }
    return text + fmt::format("\nExample:\n  {}\n", command.example);
}

std::string program_help(std::span<const Command> commands) {
    std::string text =
        "Isleplan chooses routes, machines and start times for parts made across several plants.\n\n"
        "Usage: isleplan COMMAND ...    (solve and study also run under mpirun or srun)\n"
        "       isleplan help COMMAND   (or COMMAND --help)\n"
        "       isleplan --version      (or -V)\n\nCommands:\n";
    for (const Command& command : commands) text += fmt::format("  {:10}{}\n", command.name, command.summary);
    text += "\nExamples:\n";
    for (const Command& command : commands) text += fmt::format("  {}\n", command.example);
    return text +
           "\nExit codes: 0 success; 1 a broken rule, or an error after the start; 2 bad arguments or files;\n"
           "75 stopped by a signal, and saved for --resume; 76 a rank was silent for --rank-timeout.\n";
}

}  // namespace isleplan::cli
