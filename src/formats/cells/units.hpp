#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "isleplan/model/calendar.hpp"

/// Units of time, as headings and cells name them.
namespace isleplan::tables {

/// A unit by its length in seconds. 0 is no unit.
using Seconds = std::int64_t;
inline constexpr Seconds minute = 60;
inline constexpr Seconds hour = 60 * minute;
inline constexpr Seconds day = 24 * hour;
inline constexpr Seconds week = 7 * day;

[[nodiscard]] Seconds seconds_in(TimeUnit unit);
/// The longest unit of a clock that is at most `unit`.
[[nodiscard]] TimeUnit clock_unit(Seconds unit);
/// Such as "minutes".
[[nodiscard]] std::string_view unit_name(Seconds unit);
/// The unit that is all of `text`, such as "Min." or "시간", or 0.
[[nodiscard]] Seconds unit_named(std::string_view text);

/// Whether `text` is such as "kg".
[[nodiscard]] bool is_unit_of_mass(std::string_view text);

/// Stands for the whole lot, among the counts of pieces that a time may be for.
inline constexpr std::int64_t whole_lot = 0;

/// What words such as "min per lot" or "h/100 pcs" say.
struct Measure {
    Seconds unit = 0;
    std::optional<std::int64_t> pieces{};  ///< How many pieces a time is for.
    bool is_rate = false;                  ///< As in "pcs/h".
    bool has_other_basis = false;          ///< As in "min per metre".
    bool has_factor = false;               ///< As in "0.1 h".
    bool has_other_words = false;
};

[[nodiscard]] Measure measure_of(std::span<const std::string> words);

/// How many pieces a time is for, if all of `text` says so, as "piece", "per lot" and "100 pcs" do.
[[nodiscard]] std::optional<std::int64_t> basis_named(std::string_view text);

/// A length of time as a cell has it: "45", "45 min", "1 h 30 min" or "1:30".
struct WrittenLength {
    struct Term {
        std::string_view number;
        Seconds unit = 0;
    };

    std::vector<Term> terms{};
    std::optional<std::int64_t> pieces{};
};

/// Nothing if `text` is no length of time. The first of the two numbers in "1:30" counts `lead`.
[[nodiscard]] std::optional<WrittenLength> split_length(std::string_view text, Seconds lead = hour);

}  // namespace isleplan::tables
