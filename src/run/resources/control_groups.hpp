#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace isleplan {

/// A process's control groups, of version 1 or 2, by which Slurm and containers set their limits.
class ControlGroups {
public:
    /// `process` is the process's folder in /proc.
    explicit ControlGroups(std::filesystem::path process = "/proc/self") : process_(std::move(process)) {}

    struct Limit {
        std::filesystem::path group;
        double bytes = 0;
    };

    /// The limit of each group that has one, from the process's own upwards.
    [[nodiscard]] std::vector<Limit> memory_limits() const;

    /// How many cores' worth of time the groups allow, if any sets a quota.
    [[nodiscard]] std::optional<double> core_quota() const;

private:
    /// The folders of the process's group and of those above it.
    [[nodiscard]] std::vector<std::filesystem::path> folders(std::string_view controller) const;

    std::filesystem::path process_;
};

}  // namespace isleplan
