#include "run/output/changes_json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <nlohmann/json.hpp>

namespace isleplan {

/// Times are written as text, since a double would round those of many digits.
std::string changes_to_json(const PlanChanges& changes) {
    constexpr std::array moves{"machine", "worker", "order", "dropped"};
    constexpr std::array shifts{"late", "later", "earlier"};
    std::vector<std::string> operations;
    for (const auto& [operation, kind, overtakes, old_machine, old_worker, old_start] : changes.operations) {
        operations.push_back(fmt::format(
            R"({{"operation":{},"kind":"{}","old_machine":{},"old_worker":{},"old_start":{},"overtakes":{}}})",
            operation, moves.at(static_cast<std::size_t>(kind)), nlohmann::json(old_machine).dump(),
            nlohmann::json(old_worker).dump(), old_start.text(),
            overtakes == none ? "null" : std::to_string(overtakes)));
    }
    std::vector<std::string> orders;
    for (const auto& [part, kind, old_finish, finish] : changes.orders) {
        orders.push_back(fmt::format(R"({{"part":{},"kind":"{}","old_finish":{},"finish":{}}})", part,
                                     shifts.at(static_cast<std::size_t>(kind)), old_finish.text(), finish.text()));
    }
    return fmt::format(R"({{"operations":[{}],"orders":[{}],"new_operations":[{}]}})", fmt::join(operations, ","),
                       fmt::join(orders, ","), fmt::join(changes.new_operations, ","));
}

}  // namespace isleplan
