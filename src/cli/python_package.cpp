#include "cli/python_package.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "cli/console.hpp"
#include "cli/process.hpp"

namespace isleplan::cli {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> bundled_package_folder(const std::string& package) {
    std::error_code ignored;
    const fs::path prefix = own_program().parent_path().parent_path();
    for (const fs::path& folder : {prefix / "share/isleplan/python", fs::path(ISLEPLAN_SCRIPTS)}) {
        if (!folder.empty() && fs::exists(folder / package / "__main__.py", ignored)) return folder;
    }
    return std::nullopt;
}

/// It looks for the modules without importing them, which would take a second.
bool has_modules(const std::string& python, const std::vector<std::string>& modules) {
    const char* probe = "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))";
    std::vector<std::string> command{python, "-c", probe};
    command.insert(command.end(), modules.begin(), modules.end());
    return succeeds(std::move(command));
}

/// A program that pip has installed knows its virtual environment, even if that is not activated.
std::vector<std::string> usual_pythons() {
    std::error_code ignored;
    std::vector<std::string> pythons{"python3", "/usr/bin/python3"};
    const fs::path folder = own_program().parent_path();
    if (fs::exists(folder.parent_path() / "pyvenv.cfg", ignored)) pythons.insert(pythons.begin(), folder / "python3");
    return pythons;
}

}  // namespace

bool offer_bundled_package(const std::string& package) {
    // Otherwise a stray numpy.py in the current folder would be imported.
    setenv("PYTHONSAFEPATH", "1", 0);
    const std::optional<fs::path> folder = bundled_package_folder(package);
    if (!folder) return false;
    const char* rest = std::getenv("PYTHONPATH");
    const bool has_rest = rest != nullptr && *rest != '\0';
    setenv("PYTHONPATH", (has_rest ? fmt::format("{}:{}", folder->string(), rest) : folder->string()).c_str(), 1);
    return true;
}

std::optional<std::string> python_with(const std::vector<std::string>& modules) {
    if (const char* chosen = std::getenv("ISLEPLAN_PYTHON"); chosen != nullptr && *chosen != '\0') {
        if (has_modules(chosen, modules)) return chosen;
        print_warning(fmt::format("ISLEPLAN_PYTHON={} does not run, or lacks a library; trying others", chosen));
    }
    for (const std::string& python : usual_pythons()) {
        if (has_modules(python, modules)) return python;
    }
    return std::nullopt;
}

}  // namespace isleplan::cli
