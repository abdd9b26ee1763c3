#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace isleplan {

/// Collects the faults of one input, so that the user hears of them together.
class Faults {
public:
    /// `source` is a file's name, or empty.
    explicit Faults(std::string source = {});

    /// Adds the line "SOURCE: PLACE: MESSAGE", less what is empty. Once there are more faults than anyone would read
    /// it throws them, so that a hopeless file fails at once.
    void add(std::string_view place, std::string_view message);
    /// The same, with "line N" as the place.
    void add(std::int64_t line, std::string_view message);
    /// Adds a fault after which reading cannot go on, and throws.
    [[noreturn]] void fail(std::string_view place, std::string_view message);
    [[noreturn]] void fail(std::int64_t line, std::string_view message);

    /// Adds a fault if `count` of `things` is past `limit`, and throws.
    void require_at_most(std::string_view place, std::int64_t count, std::int64_t limit, std::string_view things);

    /// Adds a fault if `value` is out of its range.
    void require_within(std::string_view place, std::int64_t value, std::int64_t least, std::int64_t most);

    [[nodiscard]] bool empty() const { return lines_.empty(); }
    /// Throws an InputError with a line for each fault, if there is one.
    void throw_if_any() const;

private:
    [[noreturn]] void raise() const;

    std::string source_;
    std::vector<std::string> lines_;
};

/// `text` in double quotes, fit for a message: cut short if long, with control characters escaped.
[[nodiscard]] std::string in_quotes(std::string_view text);

/// `; did you mean "WORD"?` for the known word nearest to `word`, or nothing if none is near enough for a slip.
[[nodiscard]] std::string did_you_mean(std::string_view word, std::span<const std::string> known);

}  // namespace isleplan
