#include "formats/xlsx/number_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/cells/spelling.hpp"
#include "formats/cells/units.hpp"
#include "formats/cells/written_date.hpp"
#include "formats/text/scalars.hpp"
#include "formats/xlsx/xml.hpp"
#include "model/text/number_text.hpp"
#include "model/text/utf8.hpp"

namespace isleplan::xlsx {
namespace {

/// Spreadsheets allow 65,490.
constexpr std::int64_t most_styles = 1'000'000;

/// Those from 27 on are the East Asian ones.
NumberFormat built_in_format(int id) {
    const auto within = [&](int first, int last) { return id >= first && id <= last; };
    return {.shows_date = within(14, 17) || id == 22 || within(27, 31) || within(34, 36) || within(50, 58),
            .shows_time = within(18, 22) || within(32, 33) || within(45, 47),
            .is_elapsed = id == 46};
}

/// Takes what comes before `end`, and that too.
std::string_view take_until(std::string_view& code, char end) {
    const std::string_view piece = code.substr(0, code.find(end));
    code.remove_prefix(std::min(piece.size() + 1, code.size()));
    return piece;
}

/// Whether what a format prints after its number is a unit of time, such as "min/lot", or of mass. An "m" may be
/// metres.
bool changes_meaning(std::string_view printed) {
    const tables::Measure measure = tables::measure_of(tables::words_of(printed));
    return (measure.unit != 0 && tables::key_of(printed) != "m") || tables::is_unit_of_mass(printed);
}

std::string duration_of(double days) {
    const tables::Seconds seconds = std::llround(days * tables::day);
    return fmt::format("{}:{:02}:{:02}", seconds / tables::hour, seconds / tables::minute % 60, seconds % 60);
}

}  // namespace

NumberFormat NumberFormat::of(std::string_view code) {
    NumberFormat format;
    std::string letters;
    std::string printed;
    while (!code.empty() && code.front() != ';') {
        const char letter = code.front();
        code.remove_prefix(1);
        if (letter == '"') {
            printed += take_until(code, '"');
        } else if (letter == '[') {
            const std::string_view inside = take_until(code, ']');
            format.is_elapsed = format.is_elapsed || inside.find_first_not_of("hmsHMS") == std::string_view::npos;
        } else if (letter == '\\' || letter == '_' || letter == '*') {
            if (letter == '\\') printed += code.substr(0, 1);
            code.remove_prefix(std::min<std::size_t>(code.size(), 1));
        } else {
            letters += letter;
        }
    }
    const auto has = [&](std::string_view any) { return letters.find_first_of(any) != std::string::npos; };
    format.shows_time = format.is_elapsed || has("hsHS");
    format.shows_date = has("ydYD") || (has("mM") && !format.shows_time);
    if (utf8_prefix(printed) == printed.size() && changes_meaning(printed)) format.unit = trimmed(printed);
    return format;
}

tables::Cell NumberFormat::cell(std::string_view stored, bool from_1904) const {
    using enum tables::Cell::Kind;
    constexpr double days_to_1904 = 1'462;
    constexpr double longest_duration = 1e9;
    const std::optional<double> value = parse_number<double>(stored);
    if (!value || !std::isfinite(*value)) return {std::string(stored)};
    if ((shows_date || shows_time) && *value >= 0 && *value < longest_duration) {
        if (is_elapsed || *value < (shows_date ? 1 : 366)) return {duration_of(*value)};
        if (const auto day = tables::date_of_serial(*value + (from_1904 ? days_to_1904 : 0), shows_time))
            return {*day, date};
    }
    // A spreadsheet shows 15 digits, and the rest is the noise of binary fractions.
    const bool is_whole = stored.find_first_not_of("-0123456789") == std::string_view::npos;
    const std::string figure = is_whole ? std::string(stored) : fmt::format("{:.15g}", *value);
    return {unit.empty() ? figure : figure + ' ' + unit, number};
}

std::vector<NumberFormat> read_number_formats(Archive& archive, const std::string& styles) {
    std::map<int, NumberFormat> own;
    std::vector<NumberFormat> formats;
    std::string list;
    const auto begin = [&](const Element& element) {
        const int id = parse_number<int>(element["numFmtId"]).value_or(0);
        if (element.name == "numFmts" || element.name == "cellXfs") list = element.name;
        if (element.name == "numFmt" && list == "numFmts") own[id] = NumberFormat::of(element["formatCode"]);
        if (element.name == "xf" && list == "cellXfs")
            formats.push_back(own.contains(id) ? own[id] : built_in_format(id));
        archive.faults().require_at_most("", std::ssize(formats) + std::ssize(own), most_styles, "styles or more");
    };
    read_xml(archive, styles, {begin, [&](std::string_view name, std::string_view /*text*/) {
                                   if (name == list) list.clear();
                               }});
    return formats;
}

}  // namespace isleplan::xlsx
