#include "search/parallel_for.hpp"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>

#include "search/team.hpp"

namespace isleplan {
namespace {

/// Lets one thread wait for the workers and still poll for a halt.
class Countdown {
public:
    explicit Countdown(int workers) : working_(workers) {}

    void finish_one() {
        const std::lock_guard lock(mutex_);
        if (--working_ == 0) finished_.notify_one();
    }

    void wait_unless(const Halt& halt) {
        constexpr std::chrono::milliseconds between_polls(1);
        while (!halt()) {
            std::unique_lock lock(mutex_);
            if (finished_.wait_for(lock, between_polls, [&] { return working_ == 0; })) return;
        }
    }

private:
    std::mutex mutex_;
    std::condition_variable finished_;
    int working_;
};

/// Keeps the first exception, since none may leave an OpenMP region.
class FirstFailure {
public:
    void guard(const auto& work) noexcept {
        try {
            work();
        } catch (...) {
            if (!failed_.exchange(true)) failure_ = std::current_exception();
        }
    }

    [[nodiscard]] bool happened() const { return failed_; }

    void rethrow() const {
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    std::atomic<bool> failed_ = false;
    std::exception_ptr failure_;
};

}  // namespace

void run_workers(int workers, Workload workload, const Halt& halt, const std::function<void(int)>& work) {
    if (workers == 1) return work(0);
    const bool polls = workload == Workload::lengthy;
    Countdown countdown(workers);
    FirstFailure failure;
    run_on_team(workers, [&](int thread, int threads) {
        // OpenMP may grant fewer threads than asked for, and every worker must still run.
        for (int worker = thread; worker < workers; worker += threads) {
            failure.guard([&] { work(worker); });
            if (polls) countdown.finish_one();
        }
        if (polls && thread == 0) failure.guard([&] { countdown.wait_unless(halt); });
    });
    failure.rethrow();
}

void parallel_for(std::size_t count, int threads, const Halt& halt, const std::function<void(std::size_t)>& task) {
    std::atomic<std::size_t> next = 0;
    FirstFailure failure;
    run_workers(threads, Workload::lengthy, halt, [&](int /*worker*/) {
        failure.guard([&] {
            for (std::size_t own = next++; own < count && !failure.happened() && !halt(); own = next++) task(own);
        });
    });
    failure.rethrow();
}

}  // namespace isleplan
