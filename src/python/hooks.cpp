#include "python/hooks.hpp"

#include <pybind11/stl.h>

namespace isleplan::python {

namespace py = pybind11;

namespace {

/// Taking the GIL from a busy thread takes 5 ms, so a search does it seldom.
constexpr std::chrono::milliseconds between_polls{50};

/// An int if it is whole, as the result's JSON gives it.
py::object number_of(Decimal time) {
    const Time unit = ticks_per_unit(time.decimals);
    return time.ticks % unit == 0 ? py::cast(time.ticks / unit) : py::cast(time.to_double());
}

}  // namespace

py::str message_of(std::string_view text) {
    return py::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace");
}

RunObserver Hooks::observer() {
    const auto telling = [this](const char* method) {
        return
            [this, method](const std::string& text) { in_python([&] { listener_.attr(method)(message_of(text)); }); };
    };
    return {.progress = [this](const RunProgress& progress) { in_python([&] { tell_of(progress); }); },
            .note = telling("note"),
            .warning = telling("warning"),
            .interrupt = &interrupt_};
}

Following Hooks::following(bool wants_bests) {
    Following following{.observer = observer(), .poll = [this] { poll(); }, .new_best = {}};
    if (!wants_bests) return following;
    following.new_best = [this](const RunBest& best, const Cells& schedule) {
        in_python([&] { tell_of(best, schedule); });
    };
    return following;
}

void Hooks::poll() {
    const auto now = std::chrono::steady_clock::now();
    if (now < last_poll_ + between_polls) return;
    last_poll_ = now;
    in_python([&] {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        if (listener_.attr("must_stop")().cast<bool>()) interrupt_ = true;
    });
}

void Hooks::in_python(const std::function<void()>& work) {
    const py::gil_scoped_acquire gil;
    if (!raised_.is_none()) return;
    try {
        work();
    } catch (const py::error_already_set& error) {
        raised_ = error.value();
        if (error.trace()) PyException_SetTraceback(raised_.ptr(), error.trace().ptr());
        interrupt_ = true;
    }
}

void Hooks::tell_of(const RunProgress& progress) {
    const int decimals = progress.value.decimals;
    const py::object stops = listener_.attr("progress")(
        py::arg("generation") = progress.generation, py::arg("value") = number_of(progress.value),
        py::arg("value_bound") = number_of(progress.value_bound),
        py::arg("makespan") = number_of({progress.best, decimals}),
        py::arg("lower_bound") = number_of({progress.lower_bound, decimals}),
        py::arg("evaluations_per_second") = progress.evaluations_per_second,
        py::arg("seconds_left") = progress.seconds_left);
    if (stops.cast<bool>()) interrupt_ = true;
}

void Hooks::tell_of(const RunBest& best, const Cells& schedule) {
    const py::object stops =
        listener_.attr("new_best")(number_of(best.value), number_of(best.makespan), best.seconds, schedule);
    if (stops.cast<bool>()) interrupt_ = true;
}

}  // namespace isleplan::python
