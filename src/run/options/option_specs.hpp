#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "isleplan/run/options.hpp"

namespace isleplan {

/// What an option can change: the course of the search, where it ends, or nothing in the result.
enum class OptionKind { search, budget, execution };

/// A flag holds a bool, an integer an int64_t, a real or a duration a double, and the others a string. An amount is
/// exact if it is whole, and so holds an int64_t then and a double otherwise.
enum class OptionType { flag, integer, real, duration, amount, keyword, text, path, topology };

/// The one declaration of an option, from which the command line, the files, the help and the run file all follow.
struct OptionSpec {
    std::string_view name;
    OptionKind kind = OptionKind::search;
    OptionType type = OptionType::flag;
    std::string_view placeholder;  ///< What the help shows for the value, such as "SECONDS".
    std::string_view help;
    std::int64_t least = 0;  ///< The range of a number, ends included.
    std::int64_t most = 0;
    std::vector<std::string> keywords{};
    std::string_view default_text{};  ///< This is empty if there is no default, or if it depends on the run.
    std::string_view bare_value{};    ///< If this is set, the command line may leave the value out and mean this one.
    /// For a text with a syntax of its own: its one spelling, or an InputError.
    std::string (*canonical)(const std::string&) = nullptr;
    bool repeats = false;  ///< Whether it may be given several times, or as a list. Its text has a line for each.
};

/// The options that matter only where migrants travel.
inline constexpr std::array migration_options{"migration-interval", "migrants", "emigrants", "replace"};

/// Every option of a run, in the order of the help.
[[nodiscard]] std::span<const OptionSpec> option_specs();
/// The defaults that the declarations give for options of this kind.
[[nodiscard]] Options fixed_defaults(OptionKind kind);
/// The option of that name, or null.
[[nodiscard]] const OptionSpec* find_option(std::string_view name);

/// `value` as the type that `spec` declares. If it is of another type or out of range, an InputError says what was
/// found and what was expected, and leaves the place to the caller.
[[nodiscard]] OptionValue checked_value(const OptionSpec& spec, const OptionValue& value);

/// The shortest text that reads back as `value`, in any locale.
[[nodiscard]] std::string to_text(const OptionValue& value);

/// The path in a topology "file:EDGES", or nothing for a built-in one.
[[nodiscard]] std::optional<std::filesystem::path> edge_file(std::string_view topology);

[[nodiscard]] Options of_kind(Options options, OptionKind kind);

/// How a message names an option: "run.toml: line 3: migrants" if it came from a file, else "--migrants".
[[nodiscard]] std::string place_of(const Options& options, std::string_view name);

/// Gives `start-from`, `actuals` or `topology` the text of its file, so that none is opened.
void set_content(Options& options, std::string_view name, std::string content);
/// What `set_content` gave, or null.
[[nodiscard]] const std::string* content_of(const Options& options, std::string_view name);

/// `options`, and under them those of the config file that they name, if any.
[[nodiscard]] Options with_config_file(const Options& options);

}  // namespace isleplan
