#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/cells/units.hpp"
#include "formats/tables/fields.hpp"

namespace isleplan::tables {

/// How surely a heading names a field. The surest comes first.
enum class Fit {
    given,      ///< `--column` says so.
    plain,      ///< It is one of the headings that `--literal` knows.
    respelled,  ///< It is such a heading but for spaces, hyphens or a unit.
    known,
    loose,  ///< Such as "Machine name", or a bare unit.
};

/// A cell of a header, taken apart.
class Heading {
public:
    explicit Heading(std::string_view text);

    /// As written, on one line.
    [[nodiscard]] const std::string& text() const { return text_; }
    /// The text before any bracket that holds a unit.
    [[nodiscard]] std::string without_unit() const;
    [[nodiscard]] const std::vector<std::string>& words() const { return words_; }
    /// What it says in brackets or at its end, if it heads times.
    [[nodiscard]] const Measure& measure() const { return measure_; }
    /// Whether its brackets hold something else, as in "Due (shifts)".
    [[nodiscard]] bool has_unknown_unit() const;
    /// The unit of the first number in "1:30".
    [[nodiscard]] Seconds lead() const;
    /// Whether its unit is one of mass.
    [[nodiscard]] bool is_of_mass() const;
    [[nodiscard]] bool is_of_money() const;
    /// Whether its brackets change what its numbers mean, as in "Wait (max)" and "Qty (thousands)".
    [[nodiscard]] bool has_proviso() const;

    /// `known` or `loose`, if it names `field`.
    [[nodiscard]] std::optional<Fit> fit(Field field) const;
    /// `plain` or `respelled`, if it is one of `names`.
    [[nodiscard]] std::optional<Fit> literal_fit(Field field, std::span<const std::string_view> names) const;

private:
    void read_measure(std::vector<std::string> outside);

    std::string text_;
    std::vector<std::string> words_;
    std::vector<std::string> keys_;       ///< Of what stands outside brackets, and of each language if there are two.
    std::string stem_;                    ///< The key without the words of the measure.
    std::vector<std::string> bracketed_;  ///< The words in brackets.
    Measure measure_;
};

}  // namespace isleplan::tables
