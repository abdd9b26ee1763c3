#include "run/resources/host.hpp"

#include <omp.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>

namespace isleplan::host {
namespace {

/// With OMP_PROC_BIND or OMP_PLACES, OpenMP has already pinned the main thread, whose own mask then says too little.
std::vector<int> cores_of_places() {
    std::set<int> found;
    for (int place = 0; place < omp_get_num_places(); ++place) {
        std::vector<int> ids(omp_get_place_num_procs(place));
        omp_get_place_proc_ids(place, ids.data());
        found.insert(ids.begin(), ids.end());
    }
    return {found.begin(), found.end()};
}

/// The least that `read` finds in the file `name` of this process's control group (version 2) and of those above it.
template <typename Read>
std::optional<double> control_group_limit(const char* name, Read read) {
    std::filesystem::path group = "/";
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        if (line.starts_with("0::/")) group = line.substr(3);
    }
    std::optional<double> least;
    for (;; group = group.parent_path()) {
        std::ifstream file("/sys/fs/cgroup" / group.relative_path() / name);
        if (const double limit = read(file); file) least = std::min(limit, least.value_or(limit));
        if (!group.has_relative_path()) return least;
    }
}

double next_number(std::istream& file) {
    double number = 0;
    file >> number;
    return number;
}

/// The number that the variable `name` starts with, if it is positive.
std::optional<int> count_in_environment(const char* name) {
    const char* text = std::getenv(name);
    int count = 0;
    if (text != nullptr) std::from_chars(text, text + std::strlen(text), count);
    return count > 0 ? std::optional(count) : std::nullopt;
}

}  // namespace

std::string name() {
    std::array<char, 256> text{};
    gethostname(text.data(), text.size() - 1);
    return text.data();
}

std::vector<int> cores() {
    std::vector<int> found = cores_of_places();
    if (!found.empty()) return found;
    std::array<cpu_set_t, 8> mask{};
    if (sched_getaffinity(0, sizeof(mask), mask.data()) != 0) return {0};
    for (int core = 0; core < static_cast<int>(mask.size()) * CPU_SETSIZE; ++core) {
        if (CPU_ISSET_S(core, sizeof(mask), mask.data())) found.push_back(core);
    }
    return found;
}

std::optional<double> core_quota() {
    return control_group_limit("cpu.max", [](std::istream& file) {
        const double quota = next_number(file);
        return quota / std::max(1.0, next_number(file));
    });
}

std::optional<int> threads_asked_for() {
    const auto by_openmp = count_in_environment("OMP_NUM_THREADS");
    return by_openmp ? by_openmp : count_in_environment("SLURM_CPUS_PER_TASK");
}

double memory_left() {
    const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
    double left = page * static_cast<double>(sysconf(_SC_PHYS_PAGES));
    left = std::min(left, control_group_limit("memory.max", next_number).value_or(left));
    if (rlimit data{}; getrlimit(RLIMIT_DATA, &data) == 0) left = std::min(left, static_cast<double>(data.rlim_cur));
    if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0) {
        std::ifstream pages_mapped("/proc/self/statm");
        left = std::min(left, static_cast<double>(space.rlim_cur) - page * next_number(pages_mapped));
    }
    return std::max(0.0, left);
}

}  // namespace isleplan::host
