#include "model/ticks.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "model/fields.hpp"
#include "model/timing.hpp"

namespace isleplan {
namespace {

/// Calls `visit` with every Time and every Table of `instance`.
void for_each_time(Is<Instance> auto& instance, auto visit) {
    for (auto& plant : instance.plants) visit(plant.transport);
    for (auto& machine : instance.machines) {
        visit(machine.available_from);
        if (machine.setup_times) visit(*machine.setup_times);
    }
    for (auto& part : instance.parts) {
        visit(part.release);
        if (part.due) visit(*part.due);
    }
    for (auto& operation : instance.operations) {
        for (auto& alternative : operation.alternatives) visit(alternative.unit_time);
    }
    visit(instance.plant_transport);
    visit(instance.setup_times);
}

/// Lowers a power of ten until it divides every time that it is shown.
struct CommonPower {
    Time& power;

    void operator()(Time time) const {
        while (time % power != 0) power /= 10;
    }
    void operator()(const Table& table) const {
        for (const Time cell : table.cells()) (*this)(cell);
    }
};

struct Longest {
    Time& longest;

    void operator()(Time time) const { longest = std::max(longest, time); }
    void operator()(const Table& table) const { (*this)(table.longest()); }
};

struct Rescale {
    Time multiplier = 1;
    Time divisor = 1;

    void operator()(Time& time) const { time = time * multiplier / divisor; }
    void operator()(Table& table) const {
        std::vector<Time> cells = table.cells();
        for (Time& cell : cells) (*this)(cell);
        table = Table(table.size(), std::move(cells));
    }
};

}  // namespace

int least_decimals(const Instance& instance) {
    int decimals = instance.decimals;
    Time power = ticks_per_unit(decimals);
    if (power > 1) for_each_time(instance, CommonPower{power});
    for (; power > 1; power /= 10) --decimals;
    return decimals;
}

bool fits_in_ticks(const Instance& instance, int decimals, Time limit) {
    Time longest = horizon(instance);
    for_each_time(instance, Longest{longest});
    return in_ticks(instance.in_units(longest), decimals, limit).has_value();
}

void set_decimals(Instance& instance, int decimals) {
    const int more = decimals - std::exchange(instance.decimals, decimals);
    if (more != 0) for_each_time(instance, Rescale{ticks_per_unit(more), ticks_per_unit(-more)});
}

}  // namespace isleplan
