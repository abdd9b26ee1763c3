#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <thread>
#include <utility>

namespace isleplan {

/// A thread that works beside the main one, and is asked to stop and joined when this is destroyed.
class SideThread {
public:
    /// Sleeps for so many seconds. It returns false, at once, when the thread is to stop.
    using Pause = std::function<bool(double)>;

    explicit SideThread(std::function<void(const Pause&)> work)
        : thread_([task = std::move(work), stop = stop_.get_future()] {
              task([&](double seconds) {
                  return stop.wait_for(std::chrono::duration<double>(seconds)) == std::future_status::timeout;
              });
          }) {}
    SideThread(const SideThread&) = delete;
    SideThread& operator=(const SideThread&) = delete;
    ~SideThread() {
        stop_.set_value();
        thread_.join();
    }

private:
    std::promise<void> stop_;
    std::thread thread_;
};

}  // namespace isleplan
