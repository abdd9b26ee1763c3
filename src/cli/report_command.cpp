#include <fmt/format.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/process.hpp"
#include "isleplan/model/errors.hpp"

namespace isleplan::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* package = "isleplan_report";

/// The folder with the package that came with this program. Without one, it may still have been installed with pip.
std::optional<fs::path> bundled_package_folder() {
    std::error_code ignored;
    const fs::path prefix = own_program().parent_path().parent_path();
    for (const fs::path& folder : {prefix / "share/isleplan/python", fs::path(ISLEPLAN_SCRIPTS)}) {
        if (!folder.empty() && fs::exists(folder / package / "__main__.py", ignored)) return folder;
    }
    return std::nullopt;
}

void set_python_path(const std::optional<fs::path>& folder) {
    // Otherwise a stray numpy.py in the current folder would be imported.
    setenv("PYTHONSAFEPATH", "1", 0);
    if (!folder) return;
    const char* rest = std::getenv("PYTHONPATH");
    const bool has_rest = rest != nullptr && *rest != '\0';
    setenv("PYTHONPATH", (has_rest ? fmt::format("{}:{}", folder->string(), rest) : folder->string()).c_str(), 1);
}

/// It looks for the modules without importing them, which would take a second.
bool can_write_reports(const std::string& python) {
    const char* probe = "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))";
    return succeeds({python, "-c", probe, package, "h5py", "numpy", "scipy", "matplotlib"});
}

/// A program that pip has installed knows its virtual environment, even if that is not activated.
std::vector<std::string> usual_pythons() {
    std::error_code ignored;
    std::vector<std::string> pythons{"python3", "/usr/bin/python3"};
    const fs::path folder = own_program().parent_path();
    if (fs::exists(folder.parent_path() / "pyvenv.cfg", ignored)) pythons.insert(pythons.begin(), folder / "python3");
    return pythons;
}

std::optional<std::string> choose_python() {
    if (const char* chosen = std::getenv("ISLEPLAN_PYTHON"); chosen != nullptr && *chosen != '\0') {
        if (can_write_reports(chosen)) return chosen;
        print_warning(fmt::format("ISLEPLAN_PYTHON={} does not run, or lacks a library; trying others", chosen));
    }
    for (const std::string& python : usual_pythons()) {
        if (can_write_reports(python)) return python;
    }
    return std::nullopt;
}

std::string what_to_install(bool package_found) {
    return fmt::format(
        "reports need a Python 3 with h5py, NumPy, SciPy and Matplotlib; install them with one of\n"
        "  apt-get install python3-h5py python3-numpy python3-scipy python3-matplotlib\n"
        "  python3 -m pip install h5py numpy scipy matplotlib\n"
        "{}or set ISLEPLAN_PYTHON to an interpreter that has them",
        package_found ? "" : "and the isleplan_report package from Isleplan's source, as docs/install.md says,\n");
}

ExitCode report(std::span<const std::string> arguments) {
    const std::optional<fs::path> folder = bundled_package_folder();
    set_python_path(folder);
    const std::optional<std::string> python = choose_python();
    if (!python) throw InputError(what_to_install(folder.has_value()));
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
