#pragma once

#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "formats/tables/sheet.hpp"

namespace isleplan::tables {

/// "lathe " for "lathe 2" and for "lathe B", or nothing if `name` does not end in a number or a lone letter.
[[nodiscard]] std::optional<std::string> stem_of(std::string_view name);

/// Tells a cell that lists several machines or workers from one name with a comma or a slash in it, by the other cells.
class NameLists {
public:
    /// `field` is the machine or the worker. `declared` are names that are known to be whole.
    NameLists(const Sheet& sheet, Field field, std::span<const std::string> declared);

    /// The names in a row, which are at least one. An empty cell gives an empty one, and no fault.
    [[nodiscard]] const std::vector<std::string>& of(const Row& row);

private:
    [[nodiscard]] std::vector<std::string> read(const Row& row) const;
    [[nodiscard]] std::vector<std::string> read_doubtful(const Row& row, const std::string& cell) const;
    [[nodiscard]] bool are_known(const std::vector<std::string>& names) const;
    [[nodiscard]] bool any_stands_alone(const std::vector<std::string>& names) const;
    void check_names_one(const Row& row, const std::string& cell) const;
    void doubt_surname(const Row& row, const std::string& cell, const std::vector<std::string>& names) const;

    const Sheet& sheet_;
    Field field_;
    bool holds_lists_ = false;  ///< Whether the heading says so. That of workers always does.
    std::set<std::string> declared_;
    std::set<std::string> alone_;  ///< The names that some cell holds with no mark of a list.
    std::set<std::string> stems_;  ///< Theirs.
    std::unordered_map<std::string_view, std::vector<std::string>> by_cell_;
};

}  // namespace isleplan::tables
