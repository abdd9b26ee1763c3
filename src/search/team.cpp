#include "search/team.hpp"

#include <omp.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <utility>

namespace isleplan {
namespace {

/// A count that only rises, for which threads can wait.
class Counter {
public:
    void add_one() {
        const std::lock_guard lock(mutex_);
        ++count_;
        changed_.notify_all();
    }

    void wait_for(std::int64_t count) {
        constexpr std::chrono::microseconds spin(100);
        const auto is_reached = [&] { return count_ >= count; };
        for (const auto end = std::chrono::steady_clock::now() + spin; std::chrono::steady_clock::now() < end;) {
            if (is_reached()) return;
        }
        std::unique_lock lock(mutex_);
        changed_.wait(lock, is_reached);
    }

private:
    std::atomic<std::int64_t> count_ = 0;
    std::mutex mutex_;
    std::condition_variable changed_;
};

/// The threads of one OpenMP region. Thread 0 leads, and the others serve.
class Team {
public:
    void lead(const TeamJob& job) {
        const int threads = omp_get_num_threads();
        job_ = &job;
        posted_.add_one();
        job(0, threads);
        finished_.wait_for(shares_ += threads - 1);
    }

    void dismiss() {
        job_ = nullptr;
        posted_.add_one();
    }

    void serve() {
        for (std::int64_t next = 1;; ++next) {
            posted_.wait_for(next);
            if (job_ == nullptr) return;
            (*job_)(omp_get_thread_num(), omp_get_num_threads());
            finished_.add_one();
        }
    }

private:
    const TeamJob* job_ = nullptr;
    std::int64_t shares_ = 0;
    Counter posted_;
    Counter finished_;
};

/// It is null while the team is busy.
thread_local Team* kept_team = nullptr;

}  // namespace

void run_on_team(int threads, const TeamJob& job) {
    if (Team* const team = std::exchange(kept_team, nullptr)) {
        team->lead(job);
        kept_team = team;
        return;
    }
#pragma omp parallel num_threads(threads)
    job(omp_get_thread_num(), omp_get_num_threads());
}

void keep_team(int threads, const std::function<void()>& work) {
    if (threads == 1) return work();
    Team team;
    std::exception_ptr failure;
    Team* const outer = std::exchange(kept_team, &team);
#pragma omp parallel num_threads(threads)
    if (omp_get_thread_num() == 0) {
        try {
            work();
        } catch (...) {
            failure = std::current_exception();
        }
        team.dismiss();
    } else {
        team.serve();
    }
    kept_team = outer;
    if (failure) std::rethrow_exception(failure);
}

}  // namespace isleplan
