#include "formats/text/times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "model/building/building.hpp"
#include "model/limits.hpp"
#include "model/text/number_text.hpp"
#include "model/times/instance_times.hpp"
#include "model/times/ticks.hpp"

namespace isleplan {
namespace {

/// Turns packed times into ticks of the finest of them. Throws if one then passes the limit.
void settle_times(Instance& instance, Faults& faults) {
    int& decimals = instance.decimals;
    for_each_time(std::as_const(instance), [&](Time time) { decimals = std::max(decimals, unpacked(time).decimals); });
    for_each_time(instance, [&](Time& time) {
        const std::optional<Time> ticks = in_ticks(unpacked(time), decimals, limits::horizon);
        if (!ticks) {
            faults.fail("", fmt::format("found the time {} beside one with {}, but the limit is 2^53 = {}, in units "
                                        "of the last decimal place",
                                        unpacked(time).text(), counted(decimals, "decimal place"), limits::horizon));
        }
        time = *ticks;
    });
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

std::optional<Decimal> from_millionths(__int128_t millionths) {
    int decimals = most_decimals;
    for (; decimals > 0 && millionths % 10 == 0; --decimals) millionths /= 10;
    if (millionths > limits::horizon || millionths < -limits::horizon) return std::nullopt;
    return Decimal{static_cast<Time>(millionths), decimals};
}

Instance build_from_packed(InstanceSpec spec, Faults& faults, std::vector<std::string>* notes) {
    Instance instance = resolve_names(std::move(spec), faults);
    settle_times(instance, faults);
    std::vector<std::string> own_notes = finish_building(instance, faults);
    if (notes != nullptr) *notes = std::move(own_notes);
    return instance;
}

}  // namespace isleplan
