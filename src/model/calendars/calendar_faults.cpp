#include "model/calendars/calendar_faults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "model/calendars/dates.hpp"
#include "model/calendars/hours.hpp"
#include "model/limits.hpp"
#include "model/staffing.hpp"
#include "model/text/number_text.hpp"
#include "model/text/places.hpp"

namespace isleplan {
namespace {

constexpr int most_notes = 10;

/// `period` is that of spans that repeat.
std::string span_fault(const Instance& instance, Span span, std::optional<Time> period) {
    const auto text = [&](Time time) { return period ? instance.in_units(time).text() : moment_text(instance, time); };
    if (span.from < 0 || span.until > limits::horizon) return "expected times from 0 to 2^53";
    if (span.until < span.from) {
        return fmt::format("the span from {} until {} runs backwards{}", text(span.from), text(span.until),
                           period ? "; one that passes the period's end counts on, as in [22, 30]" : "");
    }
    if (period && span.from >= *period)
        return fmt::format("the span begins at {}, expected within the period of {}", text(span.from), text(*period));
    if (period && span.until - span.from > *period)
        return fmt::format("the span lasts {}, expected at most the period of {}", text(span.until - span.from),
                           text(*period));
    return {};
}

MachineHours hours_within_limits(const Instance& instance, Faults& faults) try {
    return MachineHours(instance);
} catch (const InputError& error) {
    faults.fail("calendars", error.what());
}

bool is_fixed_at(const Instance& instance, OperationId id, Staffing staffing) {
    const Fixed* fixed = instance.fixed_of(id);
    return fixed != nullptr && fixed->machine == staffing.machine && fixed->worker == staffing.worker;
}

/// Whether some regular stretch of the setup's hours begins with the unbroken setup and work. The work may go on beyond
/// it.
bool has_room_for(WorkingHours<Hours> hours, Time setup, Time work) {
    const Time from = hours.setup.open_before(std::max(hours.setup.regular_from(), hours.work.regular_from()));
    for (Time open = from; open <= from + 2 * hours.setup.regular().open(); open = hours.setup.stretch(open).until) {
        const Time begin = hours.work.open_before(hours.setup.moment_at(open));
        if (hours.setup.stretch(open).until - open >= setup &&
            hours.work.stretch(begin).until - begin >= setup + std::max<Time>(work, 1))
            return true;
    }
    return false;
}

/// Says why an alternative could never be done in the repeating hours alone.
class Obstacles {
public:
    Obstacles(const Instance& instance, const MachineHours& hours) : instance_(instance), hours_(hours) {
        if (!instance.unbroken_setups) return;
        families_on_.resize(instance.machines.size());
        for (const Operation& operation : instance.operations) {
            for (const Alternative one : operation.alternatives) families_on_[one.machine].insert(operation.family);
        }
    }

    /// It is empty if there is none. Where an operation is fixed, only its own start has to hold.
    std::string operator()(OperationId id, Staffing staffing) {
        const Operation& operation = instance_.operations[id];
        const WorkingHours<Hours> own{hours_.of_setup(staffing), hours_.of_work(staffing)};
        if (own.setup.longest_stretch() == 0) {
            if (hours_[staffing.machine].longest_stretch() == 0)
                return fmt::format("the repeating hours of {} are never open", title({staffing.machine}));
            return fmt::format("the repeating hours of worker {} never meet those of {}",
                               in_quotes(instance_.workers[staffing.worker].name), title({staffing.machine}));
        }
        if (own.setup.longest_stretch() == forever || is_fixed_at(instance_, id, staffing)) return {};
        const Time work = operation.unbroken ? capped(__int128_t{instance_.part_of(id).lot} * staffing.unit_time) : 0;
        const Time setup = instance_.unbroken_setups ? longest_setup(operation, staffing.machine) : 0;
        const auto text = [&](Time time) { return duration_text(instance_, time); };
        const Time longest = own.work.longest_stretch();
        if (longest != forever && setup + std::max<Time>(work, 1) > longest) {
            const std::string needs = setup == 0  ? "its unbroken work takes " + text(work)
                                      : work == 0 ? "it must start after an unbroken setup of " + text(setup)
                                                  : "its unbroken setup and work take " + text(setup + work);
            return fmt::format("{}, but the longest shift of {} is {}", needs,
                               title(own.differ() ? Staffing{staffing.machine} : staffing), text(longest));
        }
        if (!own.differ() || setup == 0 || has_room_for(own, setup, work)) return {};
        return fmt::format("no shift of {} holds its unbroken setup of {}{}", title(staffing), text(setup),
                           work == 0 ? "" : ", and leaves the machine time for its unbroken work");
    }

private:
    static Time capped(__int128_t time) { return static_cast<Time>(std::min<__int128_t>(time, 2 * limits::horizon)); }

    /// It names the worker only if that one has a calendar.
    [[nodiscard]] std::string title(Staffing staffing) const {
        const std::string machine = "machine " + in_quotes(instance_.machines[staffing.machine].name);
        if (hours_.kind_of(staffing.worker) == 0) return machine;
        return machine + " with worker " + in_quotes(instance_.workers[staffing.worker].name);
    }

    Time longest_setup(const Operation& operation, MachineId machine) {
        const auto [entry, is_new] = longest_changes_.try_emplace({machine, operation.family}, 0);
        const Table& table = instance_.setup_table(machine);
        if (is_new && !table.is_matrix()) entry->second = table.longest();
        if (is_new && table.is_matrix()) {
            const FamilyId initial = instance_.machines[machine].initial_family;
            if (initial != none) entry->second = table(initial, operation.family);
            for (const FamilyId from : families_on_[machine])
                entry->second = std::max(entry->second, table(from, operation.family));
        }
        return entry->second + operation.own_setup(machine);
    }

    const Instance& instance_;
    const MachineHours& hours_;
    std::vector<std::set<FamilyId>> families_on_;  ///< By machine.
    std::map<std::pair<MachineId, FamilyId>, Time> longest_changes_;
};

/// Timing a lot that moves in loads takes a step for each of its loads, or for each pause if those are fewer.
void check_loads(const Instance& instance, const MachineHours& hours, OperationId id, Faults& faults) {
    const Part& part = instance.part_of(id);
    if (part.lot / part.unit_load <= limits::loads_across_pauses) return;
    bool pauses_too_often = false;
    for_each_staffing(instance, instance.operations[id], [&](Staffing staffing) {
        const Hours& own = hours.of_work(staffing);
        if (own.longest_stretch() == forever || own.longest_stretch() == 0) return;
        const __int128_t periods = __int128_t{part.lot} * staffing.unit_time / own.regular().open();
        pauses_too_often |= periods > limits::loads_across_pauses / std::ssize(own.regular().spans());
    });
    if (!pauses_too_often) return;
    faults.add(operation_place(instance, id),
               fmt::format("the lot moves in over {0} loads and pauses over {0} times, which is the limit",
                           limits::loads_across_pauses));
}

void drop_alternative(Operation& operation, std::ptrdiff_t place) {
    operation.alternatives.erase(operation.alternatives.begin() + place);
    if (!operation.setups.empty()) operation.setups.erase(operation.setups.begin() + place);
    if (std::ranges::all_of(operation.setups, [](Time setup) { return setup == 0; })) operation.setups.clear();
}

/// Leaves the alternative at `place` to the workers that are `kept`. With none, it goes.
void restrict_alternative(Operation& operation, std::ptrdiff_t place, const std::vector<Staffing>& kept) {
    const MachineId machine = operation.alternatives[place].machine;
    std::vector<Staffing>& times = operation.times_by_worker;
    std::erase_if(times, [&](Staffing one) { return one.machine == machine; });
    times.insert(std::ranges::lower_bound(times, machine, {}, &Staffing::machine), kept.begin(), kept.end());
    kept.empty() ? drop_alternative(operation, place) : take_least_times(operation);
}

}  // namespace

void validate_calendars(const Instance& instance, Faults& faults) {
    faults.require_at_most("calendars", std::ssize(instance.calendars), limits::calendars, "calendars");
    for (std::size_t at = 0; at < instance.calendars.size(); ++at) {
        const Calendar& calendar = instance.calendars[at];
        const auto& [period, open, also_open, closed] = calendar.hours;
        const std::string place = fmt::format("calendars[{}]", at);
        const auto check = [&](std::string_view key, const std::vector<Span>& spans, std::optional<Time> repeat) {
            for (std::size_t index = 0; index < spans.size(); ++index) {
                const std::string fault = span_fault(instance, spans[index], repeat);
                if (!fault.empty()) faults.add(fmt::format("{}.{}[{}]", place, key, index), fault);
            }
        };
        for (const MachineId machine : calendar.machines.value_or(std::vector<MachineId>())) {
            if (machine < 0 || machine >= instance.machine_count())
                faults.add(place + ".machines", fmt::format("there is no machine {}", machine));
        }
        if (!calendar.machines && !calendar.workers.empty())
            faults.add(place + ".machines", "expected a list beside that of the workers, though it may be empty");
        for (const WorkerId worker : calendar.workers) {
            if (worker < 0 || worker >= instance.worker_count())
                faults.add(place + ".workers", fmt::format("there is no worker {}", worker));
        }
        if (!period && !open.empty()) {
            faults.add(place + ".open", "spans that repeat need a period; for one that does not, use also_open");
        } else if (period && (*period <= 0 || *period > limits::horizon)) {
            faults.add(place + ".period", fmt::format("found {}, expected a time above 0 and up to 2^53",
                                                      instance.in_units(*period).text()));
        } else {
            check("open", open, period);
        }
        check("also_open", also_open, std::nullopt);
        check("closed", closed, std::nullopt);
    }
}

void validate_hours(const Instance& instance, Faults& faults) {
    if (instance.calendars.empty()) return;
    const MachineHours hours = hours_within_limits(instance, faults);
    Obstacles obstacle(instance, hours);
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        std::vector<std::string> causes;
        for_each_staffing(instance, instance.operations[id], [&](Staffing staffing) {
            std::string cause = obstacle(id, staffing);
            if (!cause.empty() && (causes.empty() || causes.back() != cause)) causes.push_back(std::move(cause));
        });
        check_loads(instance, hours, id, faults);
        if (causes.empty()) continue;
        causes.resize(std::min<std::size_t>(causes.size(), 3));
        faults.add(operation_place(instance, id),
                   fmt::format("{} fits no shift: {}", operation_title(instance, id), fmt::join(causes, "; ")));
    }
    faults.throw_if_any();
}

std::vector<std::string> leave_out_impossible(Instance& instance, Faults& faults) {
    if (instance.calendars.empty()) return {};
    const MachineHours hours = hours_within_limits(instance, faults);
    Obstacles obstacle(instance, hours);
    std::vector<std::string> notes;
    std::int64_t left_out = 0;
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        Operation& operation = instance.operations[id];
        bool is_possible = false;
        for_each_staffing(instance, operation, [&](Staffing one) {
            const bool is_allowed = instance.fixed_of(id) == nullptr || is_fixed_at(instance, id, one);
            is_possible = is_possible || (is_allowed && obstacle(id, one).empty());
        });
        for (std::ptrdiff_t place = std::ssize(operation.alternatives); is_possible && place-- > 0;) {
            std::vector<Staffing> kept;
            std::string cause;
            for_each_staffing(instance, operation, operation.alternatives[place], [&](Staffing one) {
                std::string own = obstacle(id, one);
                if (own.empty()) return kept.push_back(one);
                cause = std::move(own);
            });
            if (cause.empty()) continue;
            if (++left_out <= most_notes) {
                notes.push_back(fmt::format("{}: an alternative of {} is left out: {}", operation_place(instance, id),
                                            operation_title(instance, id), cause));
            }
            restrict_alternative(operation, place, kept);
        }
    }
    if (left_out > most_notes) {
        notes.push_back(fmt::format("so it is with {}", counted(left_out - most_notes, "more alternative")));
    }
    return notes;
}

}  // namespace isleplan
