#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace isleplan {

/// What an option can change: the course of the search, where it ends, or nothing in the result.
enum class OptionKind { search, budget, execution };

/// A flag holds a bool, an integer an int64_t, a real a double, and the others a string.
enum class OptionType { flag, integer, real, choice, text, path, topology };

using OptionValue = std::variant<bool, std::int64_t, double, std::string>;

/// The one declaration of an option, from which the command line, the files, the help and the run file all follow.
struct OptionSpec {
    std::string_view name;
    OptionKind kind = OptionKind::search;
    OptionType type = OptionType::flag;
    std::string_view placeholder;  ///< What the help shows for the value, such as "SECONDS".
    std::string_view help;
    std::int64_t least = 0;  ///< The range of a number, ends included.
    std::int64_t most = 0;
    std::vector<std::string> choices{};
};

/// Every option of a run, in the order of the help.
[[nodiscard]] std::span<const OptionSpec> option_specs();
/// The option of that name, or null.
[[nodiscard]] const OptionSpec* find_option(std::string_view name);

/// `value` as the type that `spec` declares. If it is of another type or out of range, an InputError says what was
/// found and what was expected, and leaves the place to the caller.
[[nodiscard]] OptionValue checked_value(const OptionSpec& spec, const OptionValue& value);

/// An option as somebody wrote it, not yet checked. A string may stand for a value of any type: "40" for 40.
struct GivenOption {
    std::string name;  ///< Without dashes in front; `time_limit` is taken for `time-limit`.
    OptionValue value;
    std::string source{};            ///< Such as "run.toml: line 3". Messages start with it.
    std::filesystem::path folder{};  ///< What a relative path counts from, if not the current folder.
};

/// Named options, each known, of its declared type and within its range. What is not here takes its default.
class Options {
public:
    using Values = std::map<std::string, OptionValue, std::less<>>;

    Options() = default;
    /// Throws an InputError with a line for each fault; to give a name twice is one.
    explicit Options(std::span<const GivenOption> given);
    /// For example {{"algorithm", "ga"}, {"generations", 500}}.
    Options(std::initializer_list<GivenOption> given) : Options(std::span(given.begin(), given.size())) {}

    /// Adds or replaces one option, or throws an InputError.
    void set(std::string_view name, OptionValue value);
    void erase(std::string_view name);
    /// These options, and those of `fallback` that are not among them.
    [[nodiscard]] Options over(const Options& fallback) const;
    [[nodiscard]] Options of_kind(OptionKind kind) const;

    [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
    [[nodiscard]] bool flag(std::string_view name) const;
    [[nodiscard]] std::optional<std::int64_t> integer(std::string_view name) const;
    [[nodiscard]] std::optional<double> real(std::string_view name) const;
    [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
    [[nodiscard]] const Values& values() const { return values_; }

    /// How a message names the option: "run.toml: line 3: migrants" if it came from a file, else "--migrants".
    [[nodiscard]] std::string place(std::string_view name) const;

    bool operator==(const Options& other) const { return values_ == other.values_; }

private:
    void add(const GivenOption& given);

    Values values_;
    std::map<std::string, std::string, std::less<>> sources_;
};

/// The shortest text that reads back as `value`, in any locale.
[[nodiscard]] std::string to_text(const OptionValue& value);

/// The path in a topology "file:EDGES", or nothing for a built-in one.
[[nodiscard]] std::optional<std::filesystem::path> edge_file(std::string_view topology);

}  // namespace isleplan
