// Checksums would stop nearly every change to a zip archive. So an input may also be the members of a workbook, each
// behind a line "@@NAME", or its sheets as CSV, each behind a line "@NAME".

#include <algorithm>

#include "formats/cells/csv_rows.hpp"
#include "formats/instance_reading.hpp"
#include "formats/xlsx/archive.hpp"
#include "formats/xlsx/writer.hpp"
#include "fuzz/readings.hpp"

namespace isleplan {
namespace {

std::vector<xlsx::Member> sections_of(std::string_view text, const std::string& mark) {
    std::vector<xlsx::Member> sections;
    while (text.starts_with(mark) && text.find('\n') != std::string_view::npos) {
        const std::size_t body = text.find('\n');
        const std::size_t end = std::min(text.find('\n' + mark, body), text.size() - 1);
        const std::string name(text.substr(mark.size(), body - mark.size()));
        const bool is_new = std::ranges::count(sections, name, &xlsx::Member::first) == 0;
        if (is_new && !name.empty() && !name.ends_with('/'))
            sections.emplace_back(name, text.substr(body + 1, end - body));
        text.remove_prefix(end + 1);
    }
    return sections;
}

xlsx::Worksheet worksheet_of(const xlsx::Member& section) {
    Faults faults;
    tables::Grid grid = tables::csv_grid(section.second, ',', 1000, faults);
    xlsx::Worksheet sheet{section.first, {""}};
    for (const tables::Row& row : grid.rows) sheet.headings.resize(std::max(sheet.headings.size(), row.cells.size()));
    for (tables::Row& row : grid.rows) sheet.rows.emplace_back(std::move(row.cells)).resize(sheet.headings.size());
    return sheet;
}

std::string workbook_from(const std::string& input) {
    if (!input.starts_with('@')) return input;
    const std::string text = decode_text(input, "input");
    const std::vector<xlsx::Member> sections = sections_of(text, text.starts_with("@@") ? "@@" : "@");
    if (sections.empty()) return {};
    if (text.starts_with("@@")) return xlsx::zipped(sections);
    std::vector<xlsx::Worksheet> sheets;
    for (const xlsx::Member& section : sections) sheets.push_back(worksheet_of(section));
    return xlsx::workbook_bytes(sheets);
}

std::optional<LoadedInstance> try_workbook(const std::string& input) try {
    Reading reading = test::reading_for(input.size());
    reading.format = "workbook";
    return parse_instance_as(workbook_from(input), "input", reading);
} catch (const InputError&) {
    return std::nullopt;
}

}  // namespace
}  // namespace isleplan

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    if (const auto loaded = isleplan::try_workbook({bytes, bytes + size}))
        isleplan::test::require_round_trips(loaded->instance);
    return 0;
}
