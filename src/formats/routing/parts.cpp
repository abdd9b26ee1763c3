#include "formats/routing/parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "formats/tables/audit.hpp"

namespace isleplan::tables {
namespace {

enum class Naming { by_part, by_order, by_both };

/// Whether a part has one operation under two orders.
bool has_repeat_orders(const Sheet& sheet) {
    std::map<std::array<std::string_view, 3>, std::string_view> order_of;
    return std::ranges::any_of(sheet.rows(), [&](const Row* row) {
        const std::string_view order = sheet.text(*row, Field::order);
        const std::array step{sheet.text(*row, Field::part), sheet.text(*row, Field::operation),
                              sheet.text(*row, Field::sequence)};
        return !order.empty() && order_of.try_emplace(step, order).first->second != order;
    });
}

Naming choose_naming(const Sheet& sheet) {
    if (!sheet.has(Field::order)) return Naming::by_part;
    const std::size_t order = sheet.place(Field::order);
    const std::size_t part = sheet.place(Field::part);
    const bool is_complete =
        std::ranges::none_of(sheet.rows(), [&](const Row* row) { return (*row)[order].text.empty(); });
    const Naming apart = determines(sheet, order, part) ? Naming::by_order : Naming::by_both;
    // A column that `--literal` or the user takes for the part stays it, unless that would merge two orders.
    if (sheet.match(Field::part)->fit > Fit::respelled && is_complete) return apart;
    if (has_repeat_orders(sheet)) return apart;
    if (!determines(sheet, part, order)) {
        sheet.context().warn("orders",
                             fmt::format("{} is ignored, though it differs within a part; {} makes it the part",
                                         sheet.column_label(order), sheet.option_for("part", order)));
    }
    return Naming::by_part;
}

}  // namespace

std::vector<PartRows> rows_by_part(Sheet& sheet) {
    const Naming naming = choose_naming(sheet);
    if (sheet.has(Field::order)) {
        const bool is_both = naming == Naming::by_both;
        const std::string other = is_both ? "part, with the other of order and item" : "not needed to tell parts apart";
        sheet.set_use(sheet.place(Field::order), naming == Naming::by_order ? "part" : other);
        sheet.set_use(sheet.place(Field::part), naming == Naming::by_part ? "part" : other);
    }
    std::vector<PartRows> parts;
    std::unordered_map<std::string, std::size_t> place_of;
    for (const Row* row : sheet.rows()) {
        std::string name = sheet.name(*row, naming == Naming::by_order ? Field::order : Field::part);
        if (naming == Naming::by_both) name = order_line_name(sheet.name(*row, Field::order), name);
        const auto [known, is_new] = place_of.try_emplace(name, parts.size());
        if (is_new) parts.push_back({std::move(name)});
        parts[known->second].rows.push_back(row);
    }
    return parts;
}

}  // namespace isleplan::tables
