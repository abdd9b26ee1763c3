#include "formats/routing/predecessors.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "formats/cells/lists.hpp"
#include "formats/text/scalars.hpp"
#include "model/text/name_index.hpp"

namespace isleplan::tables {
namespace {

void remove_doubles(std::vector<std::string>& names) {
    std::set<std::string> seen;
    std::erase_if(names, [&](const std::string& name) { return !seen.insert(name).second; });
}

/// The different cells that the rows of a step have under `field`, each with its first row.
std::vector<std::pair<std::string, const Row*>> cells_of(const StepRows& step, const Sheet& sheet, Field field) {
    std::vector<std::pair<std::string, const Row*>> cells;
    std::set<std::string_view> seen;
    for (const Row* row : step.rows) {
        const std::string_view text = sheet.text(*row, field);
        if (!text.empty() && seen.insert(text).second) cells.emplace_back(sheet.exact_name(*row, field), row);
    }
    return cells;
}

class PredecessorNames {
public:
    PredecessorNames(const std::vector<StepRows>& steps, const Sheet& sheet,
                     const std::unordered_set<std::string>& parts)
        : steps_(steps), sheet_(sheet), parts_(parts), by_name_(steps) {
        for (const StepRows& step : steps) by_sequence_.emplace(step.sequence, &step);
    }

    void add_cell(OperationSpec& spec, const std::string& cell, const Row& row) const {
        if (add(spec, single_spaced(cell)) || means_none(cell)) return;
        for (const std::string& piece : split_list(cell)) {
            if (add(spec, piece)) continue;
            for (const std::string& word : split_list(piece, Marks::spaces)) {
                if (add(spec, word)) continue;
                sheet_.report(row, Field::after,
                              fmt::format("unknown operation {}, expected one of the same part", in_quotes(word)));
            }
        }
    }

private:
    [[nodiscard]] bool is_literal() const { return sheet_.context().reading.literal; }
    [[nodiscard]] bool means_none(const std::string& cell) const {
        return !is_literal() && (is_placeholder(cell) || cell == "0");
    }

    bool add(OperationSpec& spec, const std::string& word) const {
        if (const int place = by_name_.find(word); place != none) {
            spec.after.push_back(steps_[place].name);
        } else if (by_sequence_.count(word) == 1 && !word.empty()) {
            spec.after.push_back(by_sequence_.find(word)->second->name);
        } else if (parts_.contains(word) && !is_literal() && !is_figure(word)) {
            spec.needs.push_back(word);
        } else {
            return false;
        }
        return true;
    }

    const std::vector<StepRows>& steps_;
    const Sheet& sheet_;
    const std::unordered_set<std::string>& parts_;
    NameIndex by_name_;
    std::multimap<std::string, const StepRows*> by_sequence_;
};

}  // namespace

void name_predecessors(Route& route, const std::vector<StepRows>& rows, const Sheet& sheet,
                       const std::unordered_set<std::string>& parts) {
    if (!sheet.has(Field::after) && !sheet.has(Field::needs)) return;
    const PredecessorNames names(rows, sheet, parts);
    for (std::size_t at = 0; at < rows.size(); ++at) {
        OperationSpec& spec = route.steps[at].spec;
        for (const auto& [cell, row] : cells_of(rows[at], sheet, Field::after)) names.add_cell(spec, cell, *row);
        for (const auto& [cell, row] : cells_of(rows[at], sheet, Field::needs)) {
            const std::string whole = single_spaced(cell);
            for (std::string& name : parts.contains(whole) ? std::vector{whole} : sheet.names(*row, Field::needs))
                spec.needs.push_back(std::move(name));
        }
        remove_doubles(spec.after);
        remove_doubles(spec.needs);
        // The order of the rows must not change the instance, unless a sequence has fixed it.
        if (!sheet.has(Field::sequence)) std::ranges::sort(spec.after);
    }
}

}  // namespace isleplan::tables
