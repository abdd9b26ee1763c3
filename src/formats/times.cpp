#include "formats/times.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/limits.hpp"
#include "model/text/number_text.hpp"
#include "model/ticks.hpp"

namespace isleplan {
namespace {

void for_each_table_time(TableSpec& table, auto& visit) {
    visit(table.every_pair);
    if (!table.rows) return;
    for (std::vector<Time>& row : *table.rows) std::ranges::for_each(row, visit);
}

void for_each_spec_time(InstanceSpec& spec, auto visit) {
    for (PlantSpec& plant : spec.plants) for_each_table_time(plant.transport, visit);
    for_each_table_time(spec.plant_transport, visit);
    for (auto& busy : spec.available_from) visit(busy.second);
    for (PartSpec& part : spec.parts) {
        visit(part.release);
        if (part.due) visit(*part.due);
        for (OperationSpec& operation : part.operations) {
            for (auto& alternative : operation.times) visit(alternative.second);
        }
    }
    for_each_table_time(spec.setup.times, visit);
    for (auto& own : spec.setup.by_machine) for_each_table_time(own.second, visit);
}

}  // namespace

WrittenTime::WrittenTime(std::string_view text) {
    for (int decimals = 0; decimals <= most_decimals; ++decimals) {
        const WholeNumber number(text, decimals);
        value = {number.value, decimals};
        kind = number.kind;
        if (kind != WholeNumber::Kind::fractional) return;
    }
}

std::string WrittenTime::complaint(std::string_view text) const {
    const std::string found = text.empty() ? "nothing" : in_quotes(text);
    switch (kind) {
        case WholeNumber::Kind::not_a_number:
            return fmt::format("found {}, expected a time as a number", found);
        case WholeNumber::Kind::fractional:
            return fmt::format("found {}, expected a time with at most {} decimal places; round it", found,
                               most_decimals);
        case WholeNumber::Kind::too_large:
            return fmt::format("found {}, but the limit is 2^53 = {}{}", found, limits::horizon,
                               value.decimals > 0 ? ", in units of the last decimal place" : "");
        case WholeNumber::Kind::whole:
            break;
    }
    return fmt::format("found the negative number {}, expected a time of 0 or more", value.text());
}

void settle_times(InstanceSpec& spec, Faults& faults) {
    int decimals = 0;
    for_each_spec_time(spec, [&](Time time) { decimals = std::max(decimals, unpacked(time).decimals); });
    spec.decimals = decimals;
    for_each_spec_time(spec, [&](Time& time) {
        const std::optional<Time> ticks = in_ticks(unpacked(time), decimals, limits::horizon);
        if (!ticks) {
            faults.fail("", fmt::format("found the time {} beside one with {}, but the limit is 2^53 = {}, in units "
                                        "of the last decimal place",
                                        unpacked(time).text(), counted(decimals, "decimal place"), limits::horizon));
        }
        time = *ticks;
    });
}

}  // namespace isleplan
