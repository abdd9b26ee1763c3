#include "formats/cells/units.hpp"

#include <algorithm>
#include <array>

#include "formats/cells/spelling.hpp"
#include "formats/text/scalars.hpp"
#include "model/calendars/dates.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::tables {
namespace {

/// In the order of TimeUnit.
constexpr std::array<Seconds, 4> clock_units{1, minute, hour, day};

Seconds unit_of_word(const std::string& word) {
    static const std::array<std::pair<Terms, Seconds>, 5> units{{
        {Terms("s|sec|secs|second|seconds|sek|Sekunde|Sekunden|초|秒|秒钟"), 1},
        {Terms("m|mn|min|mins|minute|minutes|Minuten|분|分|分钟|分鐘"), minute},
        {Terms("h|hr|hrs|hour|hours|Std|Stunde|Stunden|시간|小时|个小时|小時|时"), hour},
        {Terms("d|day|days|Tag|Tage|Tagen|일|天"), day},
        {Terms("wk|wks|week|weeks|Woche|Wochen|주|周"), week},
    }};
    const auto found = std::ranges::find_if(units, [&](const auto& unit) { return unit.first.has(word); });
    return found == units.end() ? 0 : found->second;
}

bool is_digits(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// What is read of "per 100 pcs": the place after it.
std::size_t read_basis(std::span<const std::string> words, std::size_t at, Measure& measure) {
    static const Terms piece("pc|pcs|piece|pieces|unit|units|part|parts|item|ea|each|st|Stk|Stck|Stück|Teil|개|件|个");
    static const Terms lot("lot|batch|order|job|operation|Los|Auftrag|Charge|로트|批");
    const std::size_t first = at;
    const auto next = [&] { return at < words.size() ? words[at] : std::string(); };
    std::string word = next();
    // A thousands separator has cut "1,000" into two words.
    while (is_digits(word) && at + 1 < words.size() && words[at + 1].starts_with("000")) word += words[++at];
    const std::size_t digits = std::min(word.find_first_not_of("0123456789"), word.size());
    const std::optional<std::int64_t> count = parse_number<std::int64_t>(word.substr(0, digits));
    if (count > 0 && (digits == word.size() || piece.has(word.substr(digits)))) {
        measure.pieces = count;
        ++at;
    }
    if (piece.has(next()) || (at == first && lot.has(next()))) {
        if (at == first) measure.pieces = lot.has(next()) ? whole_lot : 1;
        return at + 1;
    }
    if (at == first && unit_of_word(word) != 0) measure.is_rate = true;
    if (at == first && unit_of_word(word) == 0) measure.has_other_words = measure.has_other_basis = true;
    return at;
}

/// "1:30" or "1:30:15", perhaps before the unit of its first number.
std::optional<WrittenLength> split_colons(std::string_view text, Seconds lead) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789:."), text.size());
    if (end < text.size()) lead = unit_named(text.substr(end));
    text = text.substr(0, end);
    if (lead != 0 && std::ranges::count(text, ':') == 2) lead = hour;
    if (lead != hour && lead != minute) return std::nullopt;
    WrittenLength length;
    for (Seconds unit = lead; unit > 0; unit /= 60) {
        const std::size_t colon = text.find(':');
        const std::string_view number = text.substr(0, colon);
        const std::string_view whole = unit == 1 ? number.substr(0, number.find('.')) : number;
        if (!is_digits(whole) || (unit != lead && (whole.size() != 2 || whole >= "60"))) return std::nullopt;
        length.terms.push_back({number, unit});
        if (colon == std::string_view::npos) return length;
        text.remove_prefix(colon + 1);
    }
    return std::nullopt;
}

/// "2 days 01:30:00", as Python and pandas print it.
std::optional<WrittenLength> split_days(std::string_view text) {
    const std::size_t first_space = text.find(' ');
    const std::size_t last_space = text.rfind(' ');
    const std::string_view days = text.substr(0, first_space);
    if (!is_digits(days) || unit_named(text.substr(days.size(), last_space - first_space)) != day) return std::nullopt;
    std::optional<WrittenLength> length = split_colons(text.substr(last_space + 1), hour);
    if (length) length->terms.insert(length->terms.begin(), {days, day});
    return length;
}

/// Numbers with falling units. The last may lack its own, as in "1h30".
std::optional<WrittenLength> split_terms(std::string_view text) {
    WrittenLength length;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_not_of("0123456789.,"), text.size());
        const std::string_view number = text.substr(0, end);
        text.remove_prefix(end);
        const Seconds last = length.terms.empty() ? 2 * week : length.terms.back().unit;
        Measure measure = measure_of(words_of(text));
        if (measure.pieces && !measure.has_other_words && !measure.is_rate) {
            length.pieces = measure.pieces;
            text = {};
        } else {
            const std::size_t next = std::min(text.find_first_of("0123456789"), text.size());
            const bool is_range = text.substr(0, next).find_first_of("-~+;") != std::string_view::npos;
            measure.unit = text.empty() && last <= hour ? last / 60 : is_range ? 0 : unit_named(text.substr(0, next));
            text.remove_prefix(next);
        }
        if (!is_figure(number) || measure.unit == 0 || measure.unit >= last) return std::nullopt;
        length.terms.push_back({number, measure.unit});
    }
    return length.terms.empty() ? std::nullopt : std::optional(length);
}

}  // namespace

Seconds seconds_in(TimeUnit unit) { return clock_units.at(static_cast<std::size_t>(unit)); }

TimeUnit clock_unit(Seconds unit) {
    return static_cast<TimeUnit>(std::ranges::upper_bound(clock_units, unit) - clock_units.begin() - 1);
}

std::string_view unit_name(Seconds unit) {
    return unit == week ? "weeks" : time_unit_names.at(static_cast<std::size_t>(clock_unit(unit)));
}

Seconds unit_named(std::string_view text) { return unit_of_word(key_of(text)); }

bool is_unit_of_mass(std::string_view text) {
    static const Terms mass("kg|kgs|g|gr|mg|t|ton|tons|tonne|tonnes|lb|lbs|oz|gram|grams|톤|千克|公斤|克|吨");
    return mass.has(key_of(text));
}

Measure measure_of(std::span<const std::string> words) {
    static const Terms per("per|pro|je");
    static const Terms for_piece("each|piecewise|개당|每件|单件");
    static const Terms for_lot("total|lot|batch|gesamt|Los|로트당|전체|每批|整批|合计");
    Measure measure;
    for (std::size_t at = 0; at < words.size();) {
        const std::string& word = words[at++];
        if (per.has(word)) {
            at = read_basis(words, at, measure);
        } else if (for_piece.has(word) || for_lot.has(word)) {
            measure.pieces = for_lot.has(word) ? whole_lot : 1;
        } else if (measure.unit == 0 && unit_of_word(word) != 0) {
            measure.unit = unit_of_word(word);
        } else if (word != "in" || at == words.size()) {
            measure.has_other_words = true;
            measure.has_factor = measure.has_factor || (measure.unit == 0 && is_digits(word));
        }
    }
    return measure;
}

std::optional<std::int64_t> basis_named(std::string_view text) {
    std::vector<std::string> words = words_of(text);
    if (!measure_of(words).pieces) words.insert(words.begin(), "per");
    const Measure measure = measure_of(words);
    return measure.unit == 0 && !measure.has_other_words ? measure.pieces : std::nullopt;
}

std::optional<WrittenLength> split_length(std::string_view text, Seconds lead) {
    constexpr std::size_t longest = 100;
    if (is_figure(text)) return WrittenLength{{{text}}};
    if (text.size() > longest) return std::nullopt;
    if (const std::size_t colon = text.find(':'); colon != std::string_view::npos)
        return text.find(' ') < colon ? split_days(text) : split_colons(text, lead);
    return split_terms(text.starts_with("PT") ? text.substr(2) : text);
}

}  // namespace isleplan::tables
