#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "isleplan/model/calendar.hpp"

namespace isleplan {

enum class DateOrder { dmy, mdy, ymd };

/// In the order of the enumeration.
inline constexpr std::array<std::string_view, 3> date_order_names{"dmy", "mdy", "ymd"};

/// What the user says about how to read a file. The members are the options of the same names.
struct Reading {
    std::string format{};
    std::string instance{};
    std::string encoding{};
    std::vector<std::pair<std::string, std::string>> columns{};  ///< A column's name, and its heading.
    std::optional<TimeUnit> time_unit{};
    std::optional<std::int64_t> start{};  ///< In seconds since 1970 began.
    std::string shifts{};
    std::optional<DateOrder> date_order{};
    bool literal = false;
};

}  // namespace isleplan
