#include "python/session.hpp"

#include <omp.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <map>
#include <stdexcept>
#include <string_view>

#include "islands/mpi/launcher.hpp"

namespace isleplan::python {
namespace {

using Environment = std::map<std::string, std::string>;

/// No static destructor may end it, since the user may have ended MPI or another thread may still be solving.
const MpiSession* own_session = nullptr;

bool mpi_says(int (*query)(int*)) {
    int answer = 0;
    query(&answer);
    return answer != 0;
}

Environment current_environment() {
    Environment variables;
    for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
        const std::string_view setting = *entry;
        const std::size_t sign = setting.find('=');
        if (sign != std::string_view::npos) variables.emplace(setting.substr(0, sign), setting.substr(sign + 1));
    }
    return variables;
}

void restore(const Environment& before) {
    for (const auto& [name, value] : current_environment()) {
        if (!before.contains(name)) unsetenv(name.c_str());
    }
    for (const auto& [name, value] : before) setenv(name.c_str(), value.c_str(), 1);
}

/// Starting alone leaves variables behind that would break an `mpirun` which Python starts later.
void start_mpi() {
    const bool is_alone = !launcher::started_a_rank();
    const Environment before = current_environment();
    own_session = new MpiSession(MPI_THREAD_SERIALIZED);
    if (is_alone) restore(before);
}

bool this_thread_may_call_mpi() {
    int level = MPI_THREAD_SINGLE;
    MPI_Query_thread(&level);
    return level >= MPI_THREAD_SERIALIZED || mpi_says(MPI_Is_thread_main);
}

}  // namespace

Communicator communicator_of(std::optional<MPI_Fint> handle) {
    if (mpi_says(MPI_Finalized)) throw std::runtime_error("MPI has been finalized, and cannot start again");
    if (!mpi_says(MPI_Initialized)) start_mpi();
    if (!this_thread_may_call_mpi()) {
        throw std::runtime_error("MPI was started without support for threads; solve on the thread that started it");
    }
    return handle ? Communicator(MPI_Comm_f2c(*handle)) : Communicator::self();
}

void end_mpi() {
    if (!mpi_says(MPI_Finalized)) delete own_session;
    own_session = nullptr;
}

std::string mpi_library() {
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    return text.data();
}

void release_threads() {
#ifndef KMP_VERSION_MAJOR  // LLVM's OpenMP looks after forks itself.
    omp_pause_resource_all(omp_pause_soft);
#endif
}

}  // namespace isleplan::python
