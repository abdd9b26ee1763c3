#include "run/resources/host.hpp"

#include <omp.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <set>

#include "run/resources/control_groups.hpp"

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

std::vector<int> cores_of_this_thread() {
    std::array<cpu_set_t, 8> mask{};
    if (sched_getaffinity(0, sizeof(mask), mask.data()) != 0) return {0};
    std::vector<int> found;
    for (int core = 0; core < static_cast<int>(mask.size()) * CPU_SETSIZE; ++core) {
        if (CPU_ISSET_S(core, sizeof(mask), mask.data())) found.push_back(core);
    }
    return found;
}

double page_bytes() { return static_cast<double>(sysconf(_SC_PAGESIZE)); }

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
    return found.empty() ? cores_of_this_thread() : found;
}

std::vector<int> pinned_cores() {
    const std::size_t usable = cores().size();
    std::vector<int> pinned = cores_of_this_thread();
    if (pinned.size() >= usable) pinned.clear();
    return pinned;
}

std::optional<double> core_quota() { return ControlGroups().core_quota(); }

std::optional<int> threads_asked_for() {
    const auto by_openmp = count_in_environment("OMP_NUM_THREADS");
    return by_openmp ? by_openmp : count_in_environment("SLURM_CPUS_PER_TASK");
}

std::vector<MemoryPool> memory_pools() {
    std::vector<MemoryPool> pools{{.id = 0, .bytes = page_bytes() * static_cast<double>(sysconf(_SC_PHYS_PAGES))}};
    for (const auto& [group, bytes] : ControlGroups().memory_limits()) {
        // Each container sees its own group under one and the same name, so the name cannot be the id.
        struct stat folder {};
        if (bytes < pools.front().bytes && ::stat(group.c_str(), &folder) == 0) pools.push_back({folder.st_ino, bytes});
    }
    return pools;
}

double memory_left() {
    double left = std::ranges::min(memory_pools(), {}, &MemoryPool::bytes).bytes;
    if (rlimit data{}; getrlimit(RLIMIT_DATA, &data) == 0) left = std::min(left, static_cast<double>(data.rlim_cur));
    if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0) {
        double pages_mapped = 0;
        std::ifstream("/proc/self/statm") >> pages_mapped;
        left = std::min(left, static_cast<double>(space.rlim_cur) - page_bytes() * pages_mapped);
    }
    return std::max(0.0, left);
}

}  // namespace isleplan::host
