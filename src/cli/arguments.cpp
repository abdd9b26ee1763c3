#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include "cli/command.hpp"
#include "isleplan/model/errors.hpp"
#include "model/text/faults.hpp"

namespace isleplan::cli {
namespace {

namespace po = boost::program_options;

std::vector<po::option> split_words(const Command& command, std::span<const std::string> words) {
    po::options_description declared;
    for (const OptionSpec& spec : command.options) {
        const std::string names = spec.name == "out" ? "out,o" : std::string(spec.name);
        if (spec.bare_value.empty()) {
            declared.add_options()(names.c_str(), new po::untyped_value(spec.type == OptionType::flag));
        } else {
            declared.add_options()(names.c_str(), po::value<std::string>()->implicit_value(""));
        }
    }
    // No abbreviations: a script that used one would break on the day another option shares its start.
    const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
    try {
        return po::command_line_parser(std::vector(words.begin(), words.end()))
            .options(declared)
            .style(style)
            .allow_unregistered()
            .run()
            .options;
    } catch (const po::error& error) {
        throw InputError(error.what());
    }
}

std::string unknown_option(const Command& command, const po::option& option) {
    std::vector<std::string> known;
    for (const OptionSpec& spec : command.options) known.push_back(fmt::format("--{}", spec.name));
    const std::string word = option.original_tokens.front().substr(0, option.original_tokens.front().find('='));
    const std::string nearest = did_you_mean(word, known);
    return fmt::format("unknown option {}{}", in_quotes(word),
                       nearest.empty() ? fmt::format("; see isleplan {} --help", command.name) : nearest);
}

void add_value(const OptionSpec& spec, const po::option& option, Arguments& arguments, Faults& faults) {
    const std::string place = "--" + option.string_key;
    const std::string text =
        option.value.empty() ? std::string(spec.bare_value.empty() ? "true" : spec.bare_value) : option.value.front();
    if (option.original_tokens.size() > 1 && text.starts_with("--")) {
        faults.add(place, fmt::format("found the option {}, expected {}", in_quotes(text), spec.placeholder));
        return;
    }
    if (arguments.values.contains(spec.name) && !spec.repeats) faults.add(place, "given twice, expected once");
    const std::optional<std::string> earlier = spec.repeats ? arguments.get<std::string>(spec.name) : std::nullopt;
    try {
        arguments.values[std::string(spec.name)] = checked_value(spec, earlier ? *earlier + '\n' + text : text);
    } catch (const InputError& error) {
        faults.add(place, error.what());
    }
}

void check_operands(const Command& command, std::span<const std::string> operands) {
    const std::size_t wanted = command.operands.size();
    if (operands.size() <= wanted && operands.size() + command.optional_operands >= wanted) return;
    const std::string fault = operands.size() < wanted
                                  ? fmt::format("{} is missing", command.operands[operands.size()])
                                  : fmt::format("{} is one word too many", in_quotes(operands[wanted]));
    throw InputError(fmt::format("{}: {}; for example: {}", command.name, fault, command.example));
}

}  // namespace

Arguments parse_arguments(const Command& command, std::span<const std::string> words) {
    Arguments arguments;
    Faults faults;
    for (const po::option& option : split_words(command, words)) {
        const auto spec = std::ranges::find(command.options, option.string_key, &OptionSpec::name);
        if (option.position_key >= 0) {
            arguments.operands.push_back(option.value.front());
        } else if (spec == command.options.end()) {
            faults.add("", unknown_option(command, option));
        } else {
            add_value(*spec, option, arguments, faults);
        }
    }
    // The value of an unknown option looks like an operand, so operands are counted only when all else is right.
    faults.throw_if_any();
    check_operands(command, arguments.operands);
    return arguments;
}

}  // namespace isleplan::cli
