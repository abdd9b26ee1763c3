#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "isleplan/model/checker.hpp"

namespace isleplan {

/// The rows of a schedule file, also one that a spreadsheet saved, or an InputError. Whether they make a schedule is
/// for checker.hpp to say.
[[nodiscard]] std::vector<ScheduleRow> parse_schedule_csv(std::string_view text, const std::string& source);

[[nodiscard]] std::vector<ScheduleRow> read_schedule_csv(const std::filesystem::path& path,
                                                         std::string_view encoding = {});

/// The schedule file, by start: part,operation,machine,start,end,setup,plant,order. With a clock,
/// start_date and end_date follow.
[[nodiscard]] std::string schedule_to_csv(const Instance& instance, const Schedule& schedule);

}  // namespace isleplan
