#include "run/options/reading_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "formats/cells/shifts.hpp"
#include "formats/cells/units.hpp"
#include "formats/cells/written_date.hpp"
#include "formats/tables/fields.hpp"
#include "formats/text/scalars.hpp"
#include "model/text/faults.hpp"
#include "model/text/utf8.hpp"

namespace isleplan {
namespace {

void require_utf8(const std::string& text) {
    if (utf8_prefix(text) < text.size()) throw InputError("expected text in UTF-8");
}

/// A line NAME=HEADING for each column.
std::vector<std::pair<std::string, std::string>> columns_in(const std::string& text) {
    const std::vector<std::string> names = tables::column_names();
    std::vector<std::pair<std::string, std::string>> columns;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        const std::size_t equals = line.find('=');
        const std::string heading = equals == std::string::npos ? "" : single_spaced(line.substr(equals + 1));
        if (heading.empty())
            throw InputError(fmt::format("found {}, expected NAME=HEADING, such as part=WO", in_quotes(line)));
        std::string name = lower_case(trimmed(std::string_view(line).substr(0, equals)));
        std::ranges::replace(name, '-', '_');
        if (std::ranges::count(names, name) == 0) {
            const std::string nearest = did_you_mean(name, names);
            throw InputError(
                fmt::format("unknown column {}{}", in_quotes(name),
                            nearest.empty() ? fmt::format(", expected one of {}", fmt::join(names, ", ")) : nearest));
        }
        columns.emplace_back(name, heading);
    }
    return columns;
}

}  // namespace

std::string canonical_columns(const std::string& text) {
    require_utf8(text);
    std::string lines;
    for (const auto& [name, heading] : columns_in(text))
        lines += fmt::format("{}{}={}", lines.empty() ? "" : "\n", name, heading);
    return lines;
}

std::string canonical_time_unit(const std::string& text) {
    require_utf8(text);
    const tables::Seconds unit = tables::unit_named(text);
    if (unit != 0 && unit != tables::week) return std::string(tables::unit_name(unit));
    throw InputError(fmt::format("found {}, expected seconds, minutes, hours or days", in_quotes(text)));
}

std::string canonical_shifts(const std::string& text) {
    require_utf8(text);
    static_cast<void>(tables::weekly_spans(text, Clock{}));
    return text;
}

Reading reading_of(const Options& options) {
    const auto text = [&](std::string_view name) { return options.text(name).value_or(""); };
    Reading reading{.format = text("format"),
                    .instance = text("instance"),
                    .encoding = text("encoding"),
                    .columns = columns_in(text("column")),
                    .shifts = text("shifts"),
                    .literal = options.flag("literal")};
    if (options.has("time-unit")) reading.time_unit = tables::clock_unit(tables::unit_named(text("time-unit")));
    if (options.has("date-order"))
        reading.date_order =
            static_cast<DateOrder>(std::ranges::find(date_order_names, text("date-order")) - date_order_names.begin());
    if (!options.has("start")) return reading;
    const std::string start = text("start");
    if (utf8_prefix(start) == start.size()) reading.start = tables::seconds_of_date(start, reading.date_order);
    if (reading.start) return reading;
    throw InputError(fmt::format(R"(--start: found {}, expected a date such as 2027-01-04 or "2027-01-04 06:00")",
                                 in_quotes(start)));
}

}  // namespace isleplan
