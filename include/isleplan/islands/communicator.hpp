#pragma once

#include <mpi.h>

namespace isleplan {

/// Keeps MPI running for its lifetime, unless the program has started MPI itself. A process that no launcher started
/// needs neither a network nor a helper daemon. MPI cannot start twice, so make one, on the main thread.
class MpiSession {
public:
    MpiSession();
    /// Asks for another level of thread support than MPI_THREAD_FUNNELED.
    explicit MpiSession(int thread_level);
    ~MpiSession();
    MpiSession(const MpiSession&) = delete;
    MpiSession& operator=(const MpiSession&) = delete;

private:
    bool started_here_ = false;
};

/// A group of ranks, which may not outlive the session. Isleplan sends its messages on a duplicate, so they never meet
/// the caller's.
class Communicator {
public:
    /// Borrows a communicator, which stays the caller's to free.
    explicit Communicator(MPI_Comm borrowed);
    [[nodiscard]] static Communicator world() { return Communicator(MPI_COMM_WORLD); }
    [[nodiscard]] static Communicator self() { return Communicator(MPI_COMM_SELF); }
    /// This process alone. It needs no session, since a run on it never calls MPI.
    [[nodiscard]] static Communicator alone() { return Communicator(MPI_COMM_NULL); }

    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] int size() const { return size_; }
    [[nodiscard]] MPI_Comm native() const { return handle_; }

private:
    MPI_Comm handle_;
    int rank_ = 0;
    int size_ = 1;
};

}  // namespace isleplan
