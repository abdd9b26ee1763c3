#include "model/generator/calendars.hpp"

#include <algorithm>
#include <array>

#include "model/calendars/hours.hpp"

namespace isleplan {
namespace {

constexpr Time hour_minutes = 60;
constexpr Time day_minutes = 24 * hour_minutes;
constexpr Time two_shifts = 16 * hour_minutes;
constexpr double two_shift_share = 0.5;
constexpr double three_shift_share = 0.4;  ///< The other machines never close, but for the holiday.
constexpr double maintenance_share = 1.0 / 3;
constexpr double unbroken_share = 0.15;
constexpr double wait_share = 0.1;

void add_shifts(Instance& instance, const Clock& clock, Random& random) {
    std::array<std::vector<MachineId>, 2> crews;
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine) {
        const double draw = random.share();
        if (draw < two_shift_share + three_shift_share) crews.at(draw < two_shift_share ? 0 : 1).push_back(machine);
    }
    const std::array texts{"Mon-Fri 06:00-22:00", "Mon-Fri 06:00-06:00"};
    for (std::size_t at = 0; at < crews.size(); ++at) {
        if (!crews.at(at).empty())
            instance.calendars.push_back({crews.at(at), {clock.week(), clock.weekly(texts.at(at))}});
    }
}

void add_downtime(Instance& instance, Random& random) {
    instance.calendars.push_back({.hours = {.closed = {{9 * day_minutes, 10 * day_minutes}}}});
    for (MachineId machine = 0; machine < instance.machine_count(); ++machine) {
        if (!random.chance(maintenance_share)) continue;
        const Time from = random.between<Time>(6, 5 * 24) * hour_minutes;
        const Time until = from + random.between<Time>(2, 8) * hour_minutes;
        instance.calendars.push_back({std::vector{machine}, {.closed = {{from, until}}}});
    }
}

void move_due_dates(Instance& instance) {
    const MachineHours hours(instance);
    for (Part& part : instance.parts) {
        if (!part.due) continue;
        Time sum = 0;
        const int sample = std::min(instance.machine_count(), 32);
        for (MachineId machine = 0; machine < sample; ++machine) sum += hours[machine].moment_at(*part.due);
        part.due = sum / sample;
    }
}

}  // namespace

void add_calendars(Instance& instance, Random& random) {
    instance.name += "-shifts";
    add_shifts(instance, instance.clock.emplace(Clock::starting("2027-01-04", TimeUnit::minutes)), random);
    add_downtime(instance, random);
    for (Operation& operation : instance.operations) {
        const Time slowest = std::ranges::max(operation.alternatives, {}, &Alternative::unit_time).unit_time;
        operation.unbroken =
            random.chance(unbroken_share) && instance.parts[operation.part].lot * slowest <= two_shifts;
        if (random.chance(wait_share)) operation.wait = random.between<Time>(1, 8) * hour_minutes / 2;
    }
    move_due_dates(instance);
}

}  // namespace isleplan
