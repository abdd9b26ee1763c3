#pragma once

#include <optional>
#include <string>

#include "isleplan/islands/communicator.hpp"

// MPI, OpenMP and HDF5 in a process that belongs to Python.
namespace isleplan::python {

/// The communicator with that Fortran handle, or without one this process alone, which needs no MPI. Throws
/// std::runtime_error where MPI would end the process.
[[nodiscard]] Communicator communicator_of(std::optional<MPI_Fint> handle);

/// How the MPI that the module was linked with describes itself.
[[nodiscard]] std::string mpi_library();

/// Whether the user has told OpenMP how its threads are to wait. Call it with the GIL, which guards the environment.
[[nodiscard]] bool user_chose_waiting();

/// Ends the calling thread's OpenMP team. A forked child would wait for ever for threads that it does not have.
void release_threads();

/// From now on a fork waits while another thread is in HDF5, whose lock the child could never take.
void guard_forks();

}  // namespace isleplan::python
