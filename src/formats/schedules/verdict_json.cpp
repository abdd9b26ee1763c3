#include "formats/schedules/verdict_json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "isleplan/formats/instance_file.hpp"
#include "model/times/ticks.hpp"
#include "model/timetable.hpp"

namespace isleplan {
namespace {

std::string breaches_json(std::span<const Breach> breaches) {
    auto list = nlohmann::ordered_json::array();
    for (const Breach& breach : breaches)
        list.push_back({{"message", breach.message}, {"operations", breach.operations}});
    return list.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// Times are written as text, since a double would round those of many digits.
std::string times_json(const Instance& instance, std::span<const Time> times) {
    std::vector<std::string> texts;
    for (const Time time : times) texts.push_back(instance.in_units(time).text());
    return fmt::format("[{}]", fmt::join(texts, ","));
}

std::string bookings_json(const Instance& instance, const Schedule& schedule, bool is_valid) {
    const auto column = [&](auto member) {
        std::vector<Time> values;
        for (const Booking& booking : schedule.bookings) values.push_back(booking.*member);
        return values;
    };
    std::string text =
        fmt::format(R"({{"machine":[{}],"worker":[{}],"order":[{}],"setup":{},"start":{},"end":{})",
                    fmt::join(column(&Booking::machine), ","), fmt::join(column(&Booking::worker), ","),
                    fmt::join(column(&Booking::order), ","), times_json(instance, column(&Booking::setup)),
                    times_json(instance, column(&Booking::start)), times_json(instance, column(&Booking::end)));
    if (is_valid) {
        text +=
            fmt::format(R"(,"earliest":{},"branch":[{}])", times_json(instance, earliest_starts(instance, schedule)),
                        fmt::join(branches_taken(instance, schedule), ","));
    }
    return text + '}';
}

}  // namespace

std::string verdict_to_json(Instance instance, const Verdict& verdict) {
    const std::string definition = instance_to_json(instance);
    set_decimals(instance, verdict.decimals);
    const bool is_valid = verdict.breaches.empty();
    return fmt::format(
        R"({{"valid":{},"times_judged":{},"broken":{},"makespan":{},"decimals":{},"schedule":{},"instance":{}}})"
        "\n",
        is_valid, verdict.times_judged, breaches_json(verdict.breaches),
        instance.in_units(verdict.schedule.makespan()).text(), verdict.decimals,
        bookings_json(instance, verdict.schedule, is_valid), definition);
}

}  // namespace isleplan
