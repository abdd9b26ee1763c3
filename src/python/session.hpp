#pragma once

#include <optional>
#include <string>

#include "isleplan/islands/communicator.hpp"

// MPI and OpenMP in a process that belongs to Python. Call these from one thread at a time.
namespace isleplan::python {

/// The communicator with that Fortran handle, or this process alone. It starts MPI if nobody has, and throws
/// std::runtime_error where MPI would end the process.
[[nodiscard]] Communicator communicator_of(std::optional<MPI_Fint> handle);

/// Ends MPI, if `communicator_of` started it and it still runs.
void end_mpi();

/// How the MPI that the module was linked with describes itself.
[[nodiscard]] std::string mpi_library();

/// Ends the calling thread's OpenMP team. A forked child would wait for ever for threads that it does not have.
void release_threads();

}  // namespace isleplan::python
