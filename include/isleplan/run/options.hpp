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

#include "isleplan/model/errors.hpp"

namespace isleplan {

using OptionValue = std::variant<bool, std::int64_t, double, std::string>;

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

    // These, and `erase`, take names as `set` does. They throw an InputError for a name that is no option's, or that of
    // an option of another type. `real` gives any `target`, and `integer` gives a whole one.
    [[nodiscard]] bool has(std::string_view name) const;
    [[nodiscard]] bool flag(std::string_view name) const;
    [[nodiscard]] std::optional<std::int64_t> integer(std::string_view name) const;
    [[nodiscard]] std::optional<double> real(std::string_view name) const;
    [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
    [[nodiscard]] const Values& values() const { return values_; }

    bool operator==(const Options& other) const { return values_ == other.values_; }

private:
    friend std::string place_of(const Options& options, std::string_view name);
    friend void set_content(Options& options, std::string_view name, std::string content);
    friend const std::string* content_of(const Options& options, std::string_view name);

    void add(const GivenOption& given);

    Values values_;
    std::map<std::string, std::string, std::less<>> sources_;
    std::map<std::string, std::string, std::less<>> contents_;
};

}  // namespace isleplan
