#include "formats/routing/route.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "formats/text/times.hpp"

namespace isleplan::tables {
namespace {

/// In millionths. It may be written as a percentage.
std::int64_t share_in(const Sheet& sheet, const Row& row, Field field) {
    std::string_view text = sheet.text(row, field);
    const bool is_percent = text.ends_with('%');
    if (is_percent) text.remove_suffix(1);
    const WholeNumber share(with_point(trimmed(text)), is_percent ? most_decimals - 2 : most_decimals);
    if (share.ok() && share.value > 0 && share.value <= whole_share) return share.value;
    sheet.report(row, field,
                 fmt::format("found {}, expected a share above 0 and up to 1", in_quotes(sheet.text(row, field))));
    return whole_share;
}

/// The time for `group` pieces of a lot, if six decimal places hold it.
std::optional<Decimal> time_for(const Way& way, std::int64_t group, std::int64_t lot) {
    const __int128_t total = in_millionths(way.work.time) * group;
    const std::int64_t pieces = way.work.pieces == whole_lot ? lot : way.work.pieces;
    return total % pieces == 0 ? from_millionths(total / pieces) : std::nullopt;
}

bool is_exact_for(const Route& route, std::int64_t group, std::int64_t lot) {
    return std::ranges::all_of(route.steps, [&](const Step& step) {
        return std::ranges::all_of(step.ways, [&](const Way& way) { return time_for(way, group, lot).has_value(); });
    });
}

/// How many pieces count as one, so that all times are exact.
std::int64_t group_size(const Route& route, const PartSpec& part, Context& context) {
    if (is_exact_for(route, 1, part.lot)) return 1;
    const std::int64_t group = std::gcd(part.lot, std::min(part.unit_load.value_or(part.lot), part.lot));
    if (!is_exact_for(route, group, part.lot)) {
        context.faults.add(
            "",
            fmt::format("part {} has a time that six decimal places cannot hold for {}; give the time for one piece{}",
                        in_quotes(part.name), group == part.lot ? "its lot" : "each load",
                        group == part.lot ? ", or for the lot" : ", or no unit_load"));
    }
    context.note("group", fmt::format("the lot of {} does not divide its times, so {} pieces count as one, to keep "
                                      "them exact; likewise in other parts",
                                      in_quotes(part.name), group));
    return group;
}

OperationSpec operation_of(Step step, std::int64_t group, std::int64_t lot) {
    OperationSpec& spec = step.spec;
    std::map<std::string_view, std::size_t> staffed;
    for (const Way& way : step.ways) {
        const Time time = packed(time_for(way, group, lot).value_or(Decimal{}));
        if (way.worker.empty()) {
            spec.times.emplace_back(way.machine, time);
            continue;
        }
        const auto [known, is_new] = staffed.try_emplace(way.machine, spec.times_by_worker.size());
        if (is_new) spec.times_by_worker.emplace_back(way.machine, ByWorker<Time>());
        spec.times_by_worker[known->second].second.emplace_back(way.worker, time);
    }
    return std::move(spec);
}

}  // namespace

std::vector<Column> OrderTerms::with_columns(std::vector<Column> columns) {
    for (const Field field : {Field::hand_over, Field::in_order}) columns.push_back({field});
    return columns;
}

void OrderTerms::survey(Sheet& sheet, Timescale& timescale) {
    for (const Field field : {Field::release, Field::due}) timescale.add(sheet, field, TimeColumn::Role::moment);
}

void OrderTerms::take(const Sheet& sheet, const Row& row, const std::string& part, const Timescale& timescale) {
    using enum Timescale::Bound;
    const auto pieces = [&](Field field) { return sheet.whole(row, field, "a count of pieces", 1); };
    lot.take(sheet, row, Field::lot, part, pieces);
    unit_load.take(sheet, row, Field::unit_load, part, pieces);
    release.take(sheet, row, Field::release, part,
                 [&](Field field) { return packed(timescale.moment(sheet, row, field, start)); });
    due.take(sheet, row, Field::due, part,
             [&](Field field) { return packed(timescale.moment(sheet, row, field, end)); });
    weight.take(sheet, row, Field::weight, part, [&](Field field) { return sheet.whole(row, field, "a weight", 0); });
    hand_over.take(sheet, row, Field::hand_over, part, [&](Field field) { return share_in(sheet, row, field); });
    in_order.take(sheet, row, Field::in_order, part, [&](Field field) { return sheet.yes(row, field); });
}

PartSpec part_of(Route route, bool in_order, Context& context) {
    const OrderTerms& terms = route.terms;
    PartSpec part{.name = route.name,
                  .lot = terms.lot.value().value_or(1),
                  .unit_load = terms.unit_load.value(),
                  .release = terms.release.value().value_or(0),
                  .due = terms.due.value(),
                  .weight = terms.weight.value().value_or(1),
                  .in_order = terms.in_order.value().value_or(in_order),
                  .hand_over = {terms.hand_over.value().value_or(whole_share), most_decimals}};
    const std::int64_t group = group_size(route, part, context);
    part.operations.reserve(route.steps.size());
    for (Step& step : route.steps) part.operations.push_back(operation_of(std::move(step), group, part.lot));
    if (group > 1 && part.unit_load) part.unit_load = std::min(*part.unit_load, part.lot) / group;
    part.lot /= group;
    return part;
}

}  // namespace isleplan::tables
