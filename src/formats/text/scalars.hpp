#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace isleplan {

/// Text read as a whole number, exactly and in no locale: 40, +40, 40.0 and 4e1 are the same.
struct WholeNumber {
    enum class Kind { whole, not_a_number, fractional, too_large };

    /// The number is first multiplied by 10 to the power of `shift`.
    explicit WholeNumber(std::string_view text, int shift = 0);

    [[nodiscard]] bool ok() const { return kind == Kind::whole; }
    /// What is wrong with `text`, which is not `ok`, as a value of `what`, such as "a weight".
    [[nodiscard]] std::string complaint(std::string_view text, std::string_view what) const;

    std::int64_t value = 0;  ///< At most 2^53 in size; 0 unless `ok`.
    Kind kind = Kind::whole;
};

[[nodiscard]] inline bool is_number(std::string_view text) {
    return WholeNumber(text).kind != WholeNumber::Kind::not_a_number;
}

/// Why `text` cannot be trusted if it is like 1.000 or 1,000, which some countries read as one and others as a
/// thousand; else nothing.
[[nodiscard]] std::string separator_complaint(std::string_view text);

/// A count that somebody typed: a WholeNumber with no `separator_complaint`, or any int64_t in plain digits.
[[nodiscard]] std::optional<std::int64_t> parse_whole(std::string_view text);

/// `text` without spaces, tabs and no-break spaces at its ends.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// `text`, trimmed, with one plain space for each run of spaces, tabs, line breaks and no-break spaces.
[[nodiscard]] std::string single_spaced(std::string_view text);

/// `text` with its ASCII letters in lower case.
[[nodiscard]] std::string lower_case(std::string_view text);

}  // namespace isleplan
