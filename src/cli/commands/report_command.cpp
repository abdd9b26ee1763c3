#include <fmt/format.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "cli/command.hpp"
#include "cli/process.hpp"
#include "cli/python_package.hpp"
#include "isleplan/model/errors.hpp"

namespace isleplan::cli {
namespace {

constexpr const char* package = "isleplan_report";

std::string what_to_install(bool package_found) {
    return fmt::format(
        "reports need a Python 3 with h5py, NumPy, SciPy and Matplotlib; install them with one of\n"
        "  apt-get install python3-h5py python3-numpy python3-scipy python3-matplotlib\n"
        "  python3 -m pip install h5py numpy scipy matplotlib\n"
        "{}or set ISLEPLAN_PYTHON to an interpreter that has them",
        package_found ? "" : "and the isleplan_report package from Isleplan's source, as docs/install.md says,\n");
}

ExitCode report(std::span<const std::string> arguments) {
    const bool is_bundled = offer_bundled_package(package);
    const std::optional<std::string> python = python_with({package, "h5py", "numpy", "scipy", "matplotlib"});
    if (!python) throw InputError(what_to_install(is_bundled));
    // The package has this program check a schedule table.
    setenv("ISLEPLAN_PROGRAM", own_program().c_str(), 1);
    std::vector<std::string> words{*python, "-m", package};
    words.insert(words.end(), arguments.begin(), arguments.end());
    become(std::move(words));
    throw std::system_error(errno, std::generic_category(), "cannot start " + *python);
}

}  // namespace

Command report_command() {
    return {.name = "report",
            .summary = "Write a web page about a run, a study, or an instance and a schedule",
            .operands = {"RUN.h5|DIR"},
            .options = {},
            .example = "isleplan report run.h5 --out report.html",
            .hand_over = report};
}

}  // namespace isleplan::cli
