#include "formats/routing/name_lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_set>

#include "formats/cells/lists.hpp"
#include "formats/text/scalars.hpp"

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

/// The names between `marks`, or none if the cell is a plain list or in quotes.
std::vector<std::string> cut_at(std::string cell, std::initializer_list<std::string_view> marks) {
    if (split_list(cell, Marks::sure) != std::vector{cell}) return {};
    for (const std::string_view mark : marks) {
        for (std::size_t at = cell.find(mark); at != std::string::npos; at = cell.find(mark, at))
            cell.replace(at, mark.size(), mark.size(), ';');
    }
    return split_list(cell, Marks::sure);
}

}  // namespace

std::optional<std::string> stem_of(std::string_view name) {
    const std::size_t end = name.find_last_not_of("0123456789") + 1;
    if (end < name.size()) return std::string(name.substr(0, end));
    const bool ends_in_letter = !name.empty() && lower_case(name).back() >= 'a' && lower_case(name).back() <= 'z';
    if (!ends_in_letter || name.find_last_of(" -_") + 2 != name.size()) return std::nullopt;
    return std::string(name.substr(0, name.size() - 1));
}

NameLists::NameLists(const Sheet& sheet, Field field, std::span<const std::string> declared)
    : sheet_(sheet), field_(field), declared_(declared.begin(), declared.end()), alone_(declared_) {
    if (!sheet.has(field_)) return;
    holds_lists_ = field == Field::worker || std::ranges::any_of(sheet.header().matches, [&](const Match& one) {
                       return one.field == Field::machines && one.place == sheet.place(field_);
                   });
    std::unordered_set<std::string_view> seen;
    for (const Row* row : sheet.rows()) {
        const std::string_view cell = sheet.text(*row, field_);
        if (!seen.insert(cell).second) continue;
        if (const std::vector<std::string> names = split_list(cell, Marks::slashes); names.size() == 1)
            alone_.insert(names.front());
    }
    for (const std::string& name : alone_) {
        if (const std::optional<std::string> stem = stem_of(name)) stems_.insert(*stem);
    }
}

const std::vector<std::string>& NameLists::of(const Row& row) {
    const std::string_view cell = sheet_.text(row, field_);
    const auto [entry, is_new] = by_cell_.try_emplace(cell);
    if (is_new && !cell.empty()) entry->second = read(row);
    if (entry->second.empty()) entry->second.emplace_back(cell);
    return entry->second;
}

/// Each stands alone somewhere, or is numbered like another.
bool NameLists::are_known(const std::vector<std::string>& names) const {
    std::map<std::optional<std::string>, int> of_stem;
    for (const std::string& name : names) ++of_stem[stem_of(name)];
    return names.size() > 1 && std::ranges::all_of(names, [&](const std::string& name) {
               const std::optional<std::string> stem = stem_of(name);
               return alone_.contains(name) || (stem && (of_stem[stem] > 1 || stems_.contains(*stem)));
           });
}

bool NameLists::any_stands_alone(const std::vector<std::string>& names) const {
    return std::ranges::any_of(names, [&](const std::string& name) { return alone_.contains(name); });
}

/// Adds a fault if a cell is neither a name nor a list to choose from.
void NameLists::check_names_one(const Row& row, const std::string& cell) const {
    static const Terms any("any|all|either|anyone|alle|beliebig|전체|任意|全部");
    const auto refuse = [&](const std::string& why) {
        sheet_.report(row, field_, fmt::format("found {}, {}", in_quotes(cell), why));
    };
    const std::string_view kind = name_of(field_);
    const std::string remedy =
        fmt::format("write a comma between {}s to choose from, or use --literal if this is one name", kind);
    const std::vector<std::string> ends = cut_at(cell, {"-", "~", "..", "\u2013", " to ", " bis "});
    const bool looks_like_range =
        ends.size() == 2 && !stem_of(ends[0]).value_or("").empty() && stem_of(ends[0]) == stem_of(ends[1]);
    if (is_placeholder(cell) || (is_bracketed(cell) && cell.find(':') != std::string::npos)) {
        refuse(fmt::format("expected the name of a {}", kind));
    } else if (are_known(cut_at(cell, {"+", "&", " and ", " und "}))) {
        refuse(fmt::format("but an operation takes one {}; {}", kind, remedy));
    } else if ((looks_like_range && any_stands_alone(ends)) || any.has(key_of(cell))) {
        refuse(fmt::format("which does not name each {}; {}", kind, remedy));
    } else if (looks_like_range) {
        sheet_.context().warn("range", fmt::format("{}: {} is read as one {}; if it stands for several, name each",
                                                   sheet_.where(row), in_quotes(cell), kind));
    }
}

/// "Smith, John" is one worker, but has the looks of two.
void NameLists::doubt_surname(const Row& row, const std::string& cell, const std::vector<std::string>& names) const {
    if (names.size() != 2 || split_list(cell, Marks::sure).size() > 1 || is_bracketed(cell) || are_known(names) ||
        any_stands_alone(names))
        return;
    sheet_.context().warn("surname",
                          fmt::format("{}: {} is read as two workers to choose from; if it is one name, take "
                                      "the comma out, and else write a semicolon",
                                      sheet_.where(row), in_quotes(cell)));
}

std::vector<std::string> NameLists::read(const Row& row) const {
    const std::string cell = sheet_.exact_name(row, field_);
    const std::string whole = single_spaced(cell);
    if (sheet_.context().reading.literal || declared_.contains(whole) || is_error_value(whole) || whole.empty())
        return {whole};
    check_names_one(row, whole);
    const bool is_quoted = cell.starts_with('"') && cell.find_first_of(",;|/") != std::string::npos;
    if (holds_lists_ || split_list(cell, Marks::sure).size() > 1 || is_bracketed(cell) || is_quoted) {
        std::vector<std::string> names = split_list(cell);
        if (field_ == Field::worker) doubt_surname(row, cell, names);
        if (names.size() > 1) return names;
        names = split_list(cell, Marks::slashes);
        if (names.size() > 1 || is_bracketed(cell) || cell.starts_with('"')) return names;
    }
    return read_doubtful(row, cell);
}

std::vector<std::string> NameLists::read_doubtful(const Row& row, const std::string& cell) const {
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
        warn("one machine",
             fmt::format("if it lists several, {} says so", sheet_.option_for("machines", sheet_.place(field_))));
    return {whole};
}

}  // namespace isleplan::tables
