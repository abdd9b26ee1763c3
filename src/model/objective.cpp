#include "isleplan/model/objective.hpp"

#include <algorithm>
#include <array>

#include "model/limits.hpp"
#include "model/score.hpp"

namespace isleplan {

namespace {

/// In the order of the enumeration.
constexpr std::array names_of_objectives{"makespan", "tardiness", "flow-time"};

}  // namespace

std::string_view objective_name(Objective objective) {
    return names_of_objectives.at(static_cast<std::size_t>(objective));
}

std::vector<std::string> objective_names() { return {names_of_objectives.begin(), names_of_objectives.end()}; }

std::optional<Objective> objective_named(std::string_view name) {
    for (std::size_t at = 0; at < names_of_objectives.size(); ++at) {
        if (name == names_of_objectives[at]) return static_cast<Objective>(at);
    }
    return std::nullopt;
}

bool has_due_dates(const Instance& instance) {
    return std::ranges::any_of(instance.parts, [](const Part& part) { return part.due.has_value(); });
}

Objective default_objective(const Instance& instance) {
    return has_due_dates(instance) ? Objective::tardiness : Objective::makespan;
}

std::vector<Time> finish_times(const Instance& instance, const Schedule& schedule) {
    std::vector<Time> finish(instance.parts.size(), 0);
    for (OperationId id = 0; id < instance.operation_count(); ++id) {
        Time& own = finish[instance.operations[id].part];
        own = std::max(own, schedule.bookings[id].finish());
    }
    return finish;
}

Time objective_value(const Instance& instance, const Schedule& schedule, Objective objective) {
    if (!is_weighted_sum(objective)) return schedule.makespan();
    const std::vector<Time> finish = finish_times(instance, schedule);
    __int128_t sum = 0;
    for (PartId part = 0; part < instance.part_count(); ++part) {
        const PartCost cost = part_cost(instance.parts[part], objective);
        sum += __int128_t{cost.weight} * std::max<Time>(finish[part] - cost.due, 0);
        sum = std::min<__int128_t>(sum, limits::objective_value);
    }
    return static_cast<Time>(sum);
}

}  // namespace isleplan
