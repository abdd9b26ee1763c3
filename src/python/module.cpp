// The module isleplan._core. Its types are in isleplan/_core.pyi.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "isleplan/run/version.hpp"
#include "python/calls.hpp"
#include "python/hooks.hpp"
#include "python/session.hpp"

namespace isleplan::python {

namespace py = pybind11;

namespace {

/// Runs `work` without the GIL. Returns its value, and the exception that the hooks kept or None.
py::tuple with_hooks(const py::object& listener, const auto& work) {
    Hooks hooks(listener);
    auto value = [&] {
        const py::gil_scoped_release released;
        return work(hooks);
    }();
    return py::make_tuple(std::move(value), hooks.raised());
}

py::tuple read_for_python(const InstanceSource& source, const NamedValues& options, const py::object& listener) {
    return with_hooks(listener, [&](Hooks& hooks) { return read(source, options, hooks.observer()); });
}

py::tuple check_for_python(const InstanceSource& source, const std::variant<std::string, Cells>& schedule,
                           const NamedValues& options, const py::object& listener) {
    return with_hooks(listener, [&](Hooks& hooks) { return check(source, schedule, options, hooks.observer()); });
}

py::tuple judge_for_python(const InstanceSource& source, const std::variant<std::string, Cells>& schedule,
                           const NamedValues& options, const py::object& listener) {
    return with_hooks(listener, [&](Hooks& hooks) { return judge(source, schedule, options, hooks.observer()); });
}

py::tuple solve_for_python(const InstanceSource& source, const NamedValues& options, std::optional<MPI_Fint> handle,
                           const py::object& listener) {
    const Communicator communicator = communicator_of(handle);
    const bool wants_bests = !listener.attr("on_best").is_none();
    const bool keeps_team = !user_chose_waiting();
    return with_hooks(listener, [&](Hooks& hooks) {
        return solve(source, options, communicator, hooks.following(wants_bests), keeps_team);
    });
}

void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param): pybind11's signature.
    try {
        if (thrown) std::rethrow_exception(thrown);
    } catch (const InputError& error) {
        PyErr_SetObject(PyExc_ValueError, message_of(error.what()).ptr());
    }
}

void define(py::module_& core) {
    guard_forks();
    py::register_local_exception_translator(translate);
    py::class_<InstanceSource>(core, "InstanceSource").def(py::init<std::string, bool, std::vector<NamedSheet>>());
    py::class_<Solved>(core, "Solved")
        .def_readonly("json", &Solved::json)
        .def_readonly("schedule", &Solved::schedule)
        .def_property_readonly("summary", [](const Solved& solved) { return message_of(solved.summary); })
        .def_property_readonly("record", [](const Solved& solved) { return py::bytes(solved.record); })
        .def_property_readonly("save_error", [](const Solved& solved) { return message_of(solved.save_error); });
    core.def("read", read_for_python);
    core.def("validate", validate_json);
    core.def("write", write, py::call_guard<py::gil_scoped_release>());
    core.def("check", check_for_python);
    core.def("judge", judge_for_python);
    core.def("solve", solve_for_python);
    core.def("version", version);
    core.def("mpi_library", mpi_library);
    core.def("release_threads", release_threads);
}

}  // namespace
}  // namespace isleplan::python

PYBIND11_MODULE(_core, core) { isleplan::python::define(core); }
