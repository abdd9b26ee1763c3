#include "islands/mpi/launcher.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "model/text/number_text.hpp"

namespace isleplan::launcher {
namespace {

std::string_view variable(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? "" : value;
}

bool is_set(const char* name) { return !variable(name).empty(); }

std::optional<int> first_number(std::initializer_list<const char*> names) {
    for (const char* name : names) {
        if (is_set(name)) return parse_number<int>(variable(name));
    }
    return std::nullopt;
}

/// Slurm comes last, since `mpirun` runs its own daemons as a step.
int process_count() { return first_number({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}).value_or(1); }

/// Whether the nearest launcher is Slurm, and not Open MPI's, MPICH's or another PMIx server inside the step.
bool is_in_slurm_step() {
    if (is_set("OMPI_COMM_WORLD_SIZE") || is_set("MPI_LOCALNRANKS")) return false;
    if (is_set("PMIX_NAMESPACE") && !variable("PMIX_NAMESPACE").starts_with("slurm.")) return false;
    return is_set("SLURM_STEP_ID") || is_set("SLURM_STEP_NUM_TASKS");
}

/// A shell on a terminal gives each command a process group of its own. A rank's wrapper script does not.
bool was_typed_in_a_shell() {
    const int terminal = ::open("/dev/tty", O_RDONLY | O_CLOEXEC);
    if (terminal < 0) return false;
    ::close(terminal);
    const auto task = first_number({"SLURM_TASK_PID"});
    return task && ::getpgid(*task) != ::getpgrp();
}

/// Such as "Open MPI v4.1.4".
std::string mpi_library() {
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    const std::string_view description = text.data();
    std::string name(description.substr(0, description.find_first_of(",\n")));
    std::ranges::replace(name, '\t', ' ');
    return name;
}

/// The nearest ancestor of this process that is the launcher of Open MPI or of MPICH.
std::optional<pid_t> own_mpirun() {
    constexpr std::array names{"(mpirun", "(mpiexec", "(orterun", "(prterun"};
    for (pid_t process = ::getppid(); process > 1;) {
        std::ifstream status(fmt::format("/proc/{}/stat", process));
        std::string name;
        char state = 0;
        pid_t parent = 0;
        if (!(status >> process >> name >> state >> parent)) break;
        if (std::ranges::any_of(names, [&](const char* known) { return name.starts_with(known); })) return process;
        process = parent;
    }
    return std::nullopt;
}

}  // namespace

bool started_a_rank() {
    if (is_in_slurm_step()) return process_count() > 1 && !was_typed_in_a_shell();
    return is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK") || is_set("PMI_RANK");
}

void hide_slurm_step() {
    constexpr std::array prefixes{"SLURM_STEP", "PMI_",        "PMIX_RANK",     "PMIX_NAMESPACE", "PMIX_SERVER_",
                                  "PMIX_GDS_",  "PMIX_DSTORE", "PMIX_SECURITY", "PMIX_BFROP_"};
    if (!is_in_slurm_step()) return;
    std::vector<std::string> names;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view setting = *entry;
        if (std::ranges::any_of(prefixes, [&](const char* prefix) { return setting.starts_with(prefix); })) {
            names.emplace_back(setting.substr(0, setting.find('=')));
        }
    }
    for (const std::string& name : names) ::unsetenv(name.c_str());
}

bool is_first_process() { return first_number({"OMPI_COMM_WORLD_RANK", "PMI_RANK", "SLURM_PROCID"}).value_or(0) == 0; }

std::optional<std::string> mismatch(int mpi_ranks) {
    if (mpi_ranks > 1 || process_count() <= 1) return std::nullopt;
    return fmt::format(
        "the launcher started {} processes, but each runs alone, since this program's MPI ({}) does not know that "
        "launcher; to join them, use that MPI's own mpirun, or srun with its plug-in (--mpi=pmix for Open MPI, "
        "--mpi=pmi2 for MPICH)",
        process_count(), mpi_library());
}

void kill_mpirun_if_it_hangs() {
    const std::optional<pid_t> mpirun = own_mpirun();
    const auto descriptors = static_cast<int>(std::min(::sysconf(_SC_OPEN_MAX), 65536L));
    if (!mpirun || ::fork() != 0) return;
    // The launcher kills a rank's process group, and waits until its pipes and sockets are closed.
    ::setsid();
    for (int descriptor = 0; descriptor < descriptors; ++descriptor) ::close(descriptor);
    for (int tenths = 0; tenths < 100; ++tenths) {
        if (::kill(*mpirun, 0) != 0) ::_exit(0);
        ::usleep(100'000);
    }
    ::kill(*mpirun, SIGKILL);
    ::_exit(0);
}

}  // namespace isleplan::launcher
