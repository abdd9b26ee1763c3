#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <string_view>

#include "python/calls.hpp"

namespace isleplan::python {

/// A message as Python's text. It may quote a path that is not UTF-8.
[[nodiscard]] pybind11::str message_of(std::string_view text);

/// Lets work that has released the GIL call a Python listener. The first exception of the listener or of a signal
/// handler is kept and interrupts the run, which so ends in order on every rank and is saved.
class Hooks {
public:
    /// The listener has the methods of _listener.py. Make and destroy this with the GIL.
    explicit Hooks(pybind11::object listener) : listener_(std::move(listener)) {}

    [[nodiscard]] RunObserver observer();

    /// New bests cost a schedule each, and so are told only if they are wanted.
    [[nodiscard]] Following following(bool wants_bests);

    /// The exception that was kept, or None.
    [[nodiscard]] const pybind11::object& raised() const { return raised_; }

private:
    /// Runs Python's signal handlers and asks the listener whether to stop, if it has not done so for a while.
    void poll();
    void in_python(const std::function<void()>& work);
    void tell_of(const RunProgress& progress);
    void tell_of(const RunBest& best, const Cells& schedule);

    pybind11::object listener_;
    pybind11::object raised_ = pybind11::none();
    std::atomic<bool> interrupt_ = false;
    std::chrono::steady_clock::time_point last_poll_ = std::chrono::steady_clock::now();
};

}  // namespace isleplan::python
