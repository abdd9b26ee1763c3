#pragma once

#include <mpi.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace isleplan {

/// Keeps MPI running for its lifetime, unless the program has started MPI itself. A process that no launcher started
/// needs neither a network nor a helper daemon. MPI cannot start twice, so make one, on the main thread.
class MpiSession {
public:
    MpiSession();
    ~MpiSession();
    MpiSession(const MpiSession&) = delete;
    MpiSession& operator=(const MpiSession&) = delete;

private:
    bool started_here_ = false;
};

/// A group of ranks. Copies share one MPI communicator, and none may outlive the session. All calls from `split`
/// on are collective and belong on the main thread. A rank that waits in one gives up its core.
class Communicator {
public:
    /// Borrows a communicator, which stays the caller's to free.
    explicit Communicator(MPI_Comm borrowed);
    [[nodiscard]] static Communicator world() { return Communicator(MPI_COMM_WORLD); }
    [[nodiscard]] static Communicator self() { return Communicator(MPI_COMM_SELF); }

    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] int size() const { return size_; }
    [[nodiscard]] MPI_Comm native() const { return *handle_; }

    /// The ranks that name the same group, which is not negative, in their present order.
    [[nodiscard]] Communicator split(int group) const;

    void barrier() const;

    /// The bytes that `root` gave, on every rank.
    [[nodiscard]] std::string broadcast(std::string bytes, int root = 0) const;

    /// Every rank's bytes on rank 0, and nothing elsewhere.
    [[nodiscard]] std::vector<std::string> gather(std::string bytes) const;

    /// This rank's element of the list that rank 0 gave.
    [[nodiscard]] std::string scatter(std::vector<std::string> bytes_by_rank) const;

    /// Runs `work`, which must not communicate. If it throws anywhere, every rank throws the message of the lowest
    /// rank that failed: as an InputError if it was one, and else as a std::runtime_error.
    void agree(const std::function<void()>& work) const;

private:
    std::shared_ptr<MPI_Comm> handle_;
    int rank_ = 0;
    int size_ = 1;
};

}  // namespace isleplan
