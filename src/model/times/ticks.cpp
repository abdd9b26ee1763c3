#include "model/times/ticks.hpp"

#include <algorithm>
#include <utility>

#include "model/times/instance_times.hpp"
#include "model/timing.hpp"

namespace isleplan {

int least_decimals(const Instance& instance) {
    int decimals = instance.decimals;
    Time power = ticks_per_unit(decimals);
    const auto lower_until_it_divides = [&](Time time) {
        while (time % power != 0) power /= 10;
    };
    if (power > 1) for_each_time(instance, lower_until_it_divides);
    for (; power > 1; power /= 10) --decimals;
    return decimals;
}

bool fits_in_ticks(const Instance& instance, int decimals, Time limit) {
    Time longest = horizon(instance);
    for_each_time(instance, [&](Time time) { longest = std::max({longest, time, -time}); });
    return in_ticks(instance.in_units(longest), decimals, limit).has_value();
}

void set_decimals(Instance& instance, int decimals) {
    const int more = decimals - std::exchange(instance.decimals, decimals);
    if (more == 0) return;
    const Time multiplier = ticks_per_unit(more);
    const Time divisor = ticks_per_unit(-more);
    for_each_time(instance, [&](Time& time) { time = time * multiplier / divisor; });
}

}  // namespace isleplan
