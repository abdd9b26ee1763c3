#include "formats/routing/machine_lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_set>

#include "formats/cells/lists.hpp"
#include "formats/scalars.hpp"

namespace isleplan::tables {
namespace {

/// "lathe 1", "2" become "lathe 1", "lathe 2". Returns whether any was so short.
bool complete_short_names(std::vector<std::string>& names) {
    const std::string stem = stem_of(names.front()).value_or("");
    bool found = false;
    for (std::string& name : names) {
        if (stem.empty() || stem_of(name) != "") continue;
        name.insert(0, stem);
        found = true;
    }
    return found;
}

}  // namespace

std::optional<std::string> stem_of(std::string_view name) {
    const std::size_t end = name.find_last_not_of("0123456789") + 1;
    if (end < name.size()) return std::string(name.substr(0, end));
    const bool ends_in_letter = !name.empty() && lower_case(name).back() >= 'a' && lower_case(name).back() <= 'z';
    if (!ends_in_letter || name.find_last_of(" -_") + 2 != name.size()) return std::nullopt;
    return std::string(name.substr(0, name.size() - 1));
}

MachineLists::MachineLists(const Sheet& sheet, std::span<const std::string> declared)
    : sheet_(sheet), declared_(declared.begin(), declared.end()), alone_(declared_) {
    if (!sheet.has(Field::machine)) return;
    holds_lists_ = std::ranges::any_of(sheet.header().matches, [&](const Match& one) {
        return one.field == Field::machines && one.place == sheet.place(Field::machine);
    });
    std::unordered_set<std::string_view> seen;
    for (const Row* row : sheet.rows()) {
        const std::string_view cell = sheet.text(*row, Field::machine);
        if (!seen.insert(cell).second) continue;
        if (const std::vector<std::string> names = split_list(cell, Marks::slashes); names.size() == 1)
            alone_.insert(names.front());
    }
    for (const std::string& name : alone_) {
        if (const std::optional<std::string> stem = stem_of(name)) stems_.insert(*stem);
    }
}

const std::vector<std::string>& MachineLists::of(const Row& row) {
    const std::string_view cell = sheet_.text(row, Field::machine);
    const auto [entry, is_new] = by_cell_.try_emplace(cell);
    if (is_new || cell.empty()) entry->second = read(row);
    if (entry->second.empty()) entry->second.emplace_back(cell);
    return entry->second;
}

/// Each stands alone somewhere, or is numbered like another.
bool MachineLists::are_known(const std::vector<std::string>& names) const {
    std::map<std::optional<std::string>, int> of_stem;
    for (const std::string& name : names) ++of_stem[stem_of(name)];
    return names.size() > 1 && std::ranges::all_of(names, [&](const std::string& name) {
               const std::optional<std::string> stem = stem_of(name);
               return alone_.contains(name) || (stem && (of_stem[stem] > 1 || stems_.contains(*stem)));
           });
}

bool MachineLists::any_stands_alone(const std::vector<std::string>& names) const {
    return std::ranges::any_of(names, [&](const std::string& name) { return alone_.contains(name); });
}

bool MachineLists::needs_several(std::string cell) const {
    for (const std::string_view both : {"+", "&", " and ", " und "}) {
        for (std::size_t at = cell.find(both); at != std::string::npos; at = cell.find(both, at))
            cell.replace(at, both.size(), both.size(), ';');
    }
    return are_known(split_list(cell, Marks::sure));
}

std::vector<std::string> MachineLists::read(const Row& row) const {
    const std::string cell = sheet_.exact_name(row, Field::machine);
    const std::string whole = single_spaced(cell);
    if (sheet_.context().reading.literal || declared_.contains(whole) || is_error_value(whole) || whole.empty())
        return {whole};
    if (is_placeholder(whole))
        sheet_.report(row, Field::machine, fmt::format("found {}, expected the name of a machine", in_quotes(whole)));
    if (holds_lists_ || split_list(cell, Marks::sure).size() > 1 || is_bracketed(cell)) {
        std::vector<std::string> names = split_list(cell);
        if (names.size() > 1) return names;
        names = split_list(cell, Marks::slashes);
        if (names.size() > 1 || is_bracketed(cell)) return names;
    }
    if (needs_several(cell)) {
        sheet_.report(row, Field::machine,
                      fmt::format("found {}, but an operation takes one machine; write a comma between machines to "
                                  "choose from, or use --literal if this is one name",
                                  in_quotes(whole)));
    }
    return read_doubtful(row, cell);
}

std::vector<std::string> MachineLists::read_doubtful(const Row& row, const std::string& cell) const {
    const std::string whole = single_spaced(cell);
    const auto warn = [&](const std::string& reading, const std::string& remedy) {
        sheet_.context().warn(
            reading, fmt::format("{}: {} is read as {}; {}", sheet_.where(row), in_quotes(whole), reading, remedy));
    };
    const bool has_comma = split_list(whole).size() > 1;
    for (const Marks marks : {Marks::commas, Marks::slashes}) {
        std::vector<std::string> names = split_list(cell, marks);
        if (names.size() < 2) continue;
        const bool was_short = complete_short_names(names);
        if (are_known(names) && (!was_short || any_stands_alone(names))) return names;
        if (marks == Marks::commas && has_comma && any_stands_alone(names)) {
            warn("several machines", "if it is one name, take the comma out, or use --literal");
            return names;
        }
    }
    const std::vector<std::string> words = split_list(cell, Marks::spaces);
    const auto is_whole_name = [&](const std::string& word) {
        return alone_.contains(word) || !stem_of(word).value_or("").empty();
    };
    if (are_known(words) && std::ranges::all_of(words, is_whole_name)) return words;
    if (split_list(whole, Marks::slashes).size() > 1)
        warn("one machine", fmt::format("if it lists several, {} says so",
                                        sheet_.option_for("machines", sheet_.place(Field::machine))));
    return {whole};
}

}  // namespace isleplan::tables
