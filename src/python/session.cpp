#include "python/session.hpp"

#include <omp.h>
#include <pthread.h>

#include <array>
#include <cstdlib>
#include <stdexcept>

#include "storage/hdf5.hpp"

namespace isleplan::python {
namespace {

bool this_thread_may_call_mpi() {
    int level = MPI_THREAD_SINGLE;
    int is_main = 0;
    MPI_Query_thread(&level);
    MPI_Is_thread_main(&is_main);
    return level >= MPI_THREAD_SERIALIZED || is_main != 0;
}

}  // namespace

Communicator communicator_of(std::optional<MPI_Fint> handle) {
    if (!handle) return Communicator::alone();
    if (!this_thread_may_call_mpi()) {
        throw std::runtime_error("MPI was started without support for threads; solve on the thread that started it");
    }
    return Communicator(MPI_Comm_f2c(*handle));
}

std::string mpi_library() {
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    return text.data();
}

bool user_chose_waiting() {
    return std::getenv("GOMP_SPINCOUNT") != nullptr || std::getenv("OMP_WAIT_POLICY") != nullptr;
}

void release_threads() {
#ifndef KMP_VERSION_MAJOR  // LLVM's OpenMP looks after forks itself.
    omp_pause_resource_all(omp_pause_soft);
#endif
}

void guard_forks() {
    const auto release = [] { hdf5::library_mutex().unlock(); };
    pthread_atfork([] { hdf5::library_mutex().lock(); }, release, release);
}

}  // namespace isleplan::python
