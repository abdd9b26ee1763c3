#include "run/resources/control_groups.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>

namespace isleplan {
namespace {

namespace fs = std::filesystem;

bool lists_controller(const std::string& list, std::string_view controller) {
    std::istringstream items(list);
    for (std::string item; std::getline(items, item, ',');) {
        if (item == controller) return true;
    }
    return false;
}

struct Membership {
    bool is_version_1 = false;
    fs::path group = "/";
};

/// Each line is NUMBER:CONTROLLERS:GROUP. A controller that no line lists belongs to version 2, whose list is empty.
Membership membership_of(const fs::path& process, std::string_view controller) {
    Membership unified;
    std::ifstream lines(process / "cgroup");
    for (std::string number, list, group;
         std::getline(lines, number, ':') && std::getline(lines, list, ':') && std::getline(lines, group);) {
        if (lists_controller(list, controller)) return {.is_version_1 = true, .group = group};
        if (list.empty()) unified.group = group;
    }
    return unified;
}

/// The numbers that a file starts with. "max" and -1, which mean no limit, are none.
std::vector<double> amounts_in(const fs::path& path) {
    std::ifstream file(path);
    std::vector<double> amounts;
    for (double amount = 0; file >> amount && amount > 0;) amounts.push_back(amount);
    return amounts;
}

}  // namespace

std::vector<fs::path> ControlGroups::folders(std::string_view controller) const {
    const Membership member = membership_of(process_, controller);
    std::ifstream mounts(process_ / "mountinfo");
    for (std::string line; std::getline(mounts, line);) {
        // The fourth and fifth words are the mounted group and its place. The last three are type, source and options.
        std::istringstream stream(line);
        const std::vector<std::string> words{std::istream_iterator<std::string>(stream), {}};
        if (words.size() < 10 || words[words.size() - 3] != (member.is_version_1 ? "cgroup" : "cgroup2")) continue;
        if (member.is_version_1 && !lists_controller(words.back(), controller)) continue;
        const fs::path below = member.group.lexically_relative(words[3]);
        if (below.empty() || *below.begin() == "..") continue;
        std::vector<fs::path> found{words[4]};
        for (const fs::path& step : below) {
            if (step != ".") found.insert(found.begin(), found.front() / step);
        }
        return found;
    }
    return {};
}

std::vector<ControlGroups::Limit> ControlGroups::memory_limits() const {
    std::vector<Limit> limits;
    for (const fs::path& folder : folders("memory")) {
        for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
            for (const double bytes : amounts_in(folder / name)) limits.push_back({folder, bytes});
        }
    }
    return limits;
}

std::optional<double> ControlGroups::core_quota() const {
    std::optional<double> least;
    for (const fs::path& folder : folders("cpu")) {
        std::vector<double> quota_and_period;
        for (const char* name : {"cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"}) {
            std::ranges::copy(amounts_in(folder / name), std::back_inserter(quota_and_period));
        }
        if (quota_and_period.size() != 2) continue;
        const double cores = quota_and_period.front() / quota_and_period.back();
        least = std::min(cores, least.value_or(cores));
    }
    return least;
}

}  // namespace isleplan
