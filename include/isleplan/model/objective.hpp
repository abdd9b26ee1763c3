#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isleplan/model/schedule.hpp"

namespace isleplan {

/// What a search minimises. Of two schedules with equal tardiness or flow time, the one of less makespan is better.
enum class Objective { makespan, tardiness, flow_time };

/// The objective's name in options and files, such as "flow-time".
[[nodiscard]] std::string_view objective_name(Objective objective);

/// The values of `--objective`.
[[nodiscard]] std::vector<std::string> objective_names();

/// The objective of that name, if there is one.
[[nodiscard]] std::optional<Objective> objective_named(std::string_view name);

[[nodiscard]] bool has_due_dates(const Instance& instance);

/// The tardiness if any part has a due date, and else the makespan.
[[nodiscard]] Objective default_objective(const Instance& instance);

/// For each part, when its last operation has ended and its wait is over.
[[nodiscard]] std::vector<Time> finish_times(const Instance& instance, const Schedule& schedule);

/// The value of `objective`, in the instance's ticks. A sum that would pass 2^62 stays there.
[[nodiscard]] Time objective_value(const Instance& instance, const Schedule& schedule, Objective objective);

}  // namespace isleplan
