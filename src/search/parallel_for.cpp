#include "search/parallel_for.hpp"

#include <omp.h>

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>

namespace isleplan::memetic {
namespace {

class Team {
public:
    Team(std::size_t count, const Halt& halt, const std::function<void(std::size_t)>& task)
        : count_(count), halt_(halt), task_(task) {}

    void work(bool is_caller) noexcept {
        count_working(+1);
        std::exception_ptr failure;
        try {
            for (std::size_t task = next_++; task < count_ && !halt_(); task = next_++) task_(task);
            if (is_caller) listen_until_alone();
        } catch (...) {
            failure = std::current_exception();
            next_ = count_;
        }
        count_working(-1, failure);
    }

    void rethrow_any_failure() const {
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    void count_working(int change, const std::exception_ptr& failure = nullptr) {
        const std::lock_guard lock(mutex_);
        working_ += change;
        if (failure) failure_ = failure;
        changed_.notify_one();
    }

    /// Only the calling thread hears of a halt on another rank, so it must not sleep in the team's barrier.
    void listen_until_alone() {
        while (!halt_()) {
            std::unique_lock lock(mutex_);
            if (changed_.wait_for(lock, std::chrono::milliseconds(2), [&] { return working_ == 1; })) return;
        }
    }

    std::size_t count_;
    const Halt& halt_;
    const std::function<void(std::size_t)>& task_;
    std::atomic<std::size_t> next_ = 0;
    std::mutex mutex_;
    std::condition_variable changed_;
    int working_ = 0;
    std::exception_ptr failure_;
};

}  // namespace

void parallel_for(std::size_t count, int threads, const Halt& halt, const std::function<void(std::size_t)>& task) {
    Team team(count, halt, task);
#pragma omp parallel num_threads(threads)
    team.work(omp_get_thread_num() == 0);
    team.rethrow_any_failure();
}

}  // namespace isleplan::memetic
