#include "formats/factory/sheet_kinds.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "formats/routing/columns.hpp"
#include "formats/text/scalars.hpp"
#include "model/text/number_text.hpp"

namespace isleplan::tables {
namespace {

using SheetSlot = Grid* FactorySheets::*;

SheetSlot slot_named(const std::string& name) {
    static const std::array<std::pair<SheetSlot, Terms>, 9> kinds{{
        {&FactorySheets::routings, Terms("routings|routing|routes|Arbeitspläne|Arbeitsplan|라우팅|공정|工艺路线|工艺")},
        {&FactorySheets::settings, Terms("settings|Einstellungen|설정|设置")},
        {&FactorySheets::orders, Terms("orders|order|work orders|jobs|Aufträge|주문|수주|작업지시|订单|工单")},
        {&FactorySheets::machines,
         Terms("machines|resources|work centers|work centres|Maschinen|Arbeitsplätze|설비|设备|机器")},
        {&FactorySheets::workers, Terms("workers|operators|Mitarbeiter|Werker|작업자|工人|人员")},
        {&FactorySheets::shifts, Terms("shifts|calendar|calendars|Schichten|Kalender|근무|교대|班次|日历")},
        {&FactorySheets::setups, Terms("setups|setup|changeovers|Rüstzeiten|Rüstmatrix|셋업|준비시간|换型|准备时间")},
        {&FactorySheets::transport, Terms("transport|Transportzeiten|운반|运输")},
        {&FactorySheets::choices, Terms("choices")},
    }};
    const auto found = std::ranges::find_if(kinds, [&](const auto& kind) { return kind.second.has(key_of(name)); });
    return found == kinds.end() ? nullptr : found->first;
}

std::string sheet_list(const std::vector<Grid*>& grids) {
    constexpr std::size_t most_listed = 20;
    std::vector<std::string> names;
    for (const Grid* grid : std::span(grids).first(std::min(grids.size(), most_listed)))
        names.push_back(in_quotes(grid->name));
    return fmt::format("{}{}", fmt::join(names, ", "), grids.size() > most_listed ? ", ..." : "");
}

Grid& chosen_sheet(const std::vector<Grid*>& grids, Context& context) {
    const std::string& which = context.reading.instance;
    const auto named =
        std::ranges::find(grids, lower_case(which), [](const Grid* grid) { return lower_case(grid->name); });
    if (named != grids.end()) return **named;
    if (const auto number = parse_number<std::size_t>(which); number && *number >= 1 && *number <= grids.size())
        return *grids[*number - 1];
    context.faults.fail("", fmt::format("found no sheet {}, expected one of {}", in_quotes(which), sheet_list(grids)));
}

Grid& routing_sheet(std::vector<Grid*> grids, Context& context) {
    if (!context.reading.instance.empty()) return chosen_sheet(grids, context);
    const auto named =
        std::ranges::find(grids, &FactorySheets::routings, [](const Grid* grid) { return slot_named(grid->name); });
    if (named != grids.end()) return **named;
    const auto distance = [&](const Grid* grid) {
        return std::pair(find_header(*grid, routing_form(), context.reading).missing.size(), grid->is_hidden);
    };
    const auto least = distance(*std::ranges::min_element(grids, {}, distance));
    std::erase_if(grids, [&](const Grid* grid) { return distance(grid) != least; });
    if (grids.size() > 1 && least.first == 0)
        context.faults.fail(
            "", fmt::format("several sheets are routing tables: {}; choose with --instance NAME", sheet_list(grids)));
    return *grids.front();
}

}  // namespace

FactorySheets sort_sheets(std::span<Grid> grids, Context& context) {
    std::vector<Grid*> all;
    for (Grid& grid : grids) all.push_back(&grid);
    FactorySheets sheets{.routings = &routing_sheet(all, context)};
    std::vector<Grid*> unread;
    for (Grid* grid : all) {
        if (grid == sheets.routings) continue;
        const SheetSlot slot = context.reading.literal ? nullptr : slot_named(grid->name);
        if (slot != nullptr && sheets.*slot == nullptr) {
            sheets.*slot = grid;
        } else {
            unread.push_back(grid);
        }
    }
    if (unread.empty()) return sheets;
    const std::string message = fmt::format(
        "these sheets are not read: {}; those of a factory are named settings, orders, routings, machines, workers, "
        "shifts, setups, transport and choices",
        sheet_list(unread));
    const auto may_matter = [&](const Grid* grid) {
        const auto is_wide = [](const Row& row) { return row.cells.size() > 1; };
        const auto is_date = [](const Row& row) { return row[0].kind == Cell::Kind::date; };
        return !grid->is_hidden &&
               (std::ranges::count_if(grid->rows, is_wide) > 1 || std::ranges::any_of(grid->rows, is_date));
    };
    if (context.reading.instance.empty() && std::ranges::any_of(unread, may_matter)) {
        context.warn("sheets", message);
    } else {
        context.note("sheets", message);
    }
    return sheets;
}

}  // namespace isleplan::tables
