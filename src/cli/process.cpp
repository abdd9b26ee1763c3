#include "cli/process.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace isleplan::cli {
namespace {

std::vector<char*> as_argv(std::vector<std::string>& words) {
    std::vector<char*> argv(words.size() + 1);
    std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
    return argv;
}

}  // namespace

std::filesystem::path own_program() {
    std::error_code ignored;
    return std::filesystem::read_symlink("/proc/self/exe", ignored);
}

bool succeeds(std::vector<std::string> command) {
    const std::vector<char*> argv = as_argv(command);
    pid_t child = 0;
    int status = 0;
    return posix_spawnp(&child, argv.front(), nullptr, nullptr, argv.data(), environ) == 0 &&
           waitpid(child, &status, 0) == child && status == 0;
}

void become(std::vector<std::string> command) {
    const std::vector<char*> argv = as_argv(command);
    execvp(argv.front(), argv.data());
}

void restart_with_short_spins(std::vector<std::string> arguments) {
    // With the last three, OpenMP has already pinned this thread, and a new start would see that one core alone.
    for (const char* name : {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY", "OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY"}) {
        if (std::getenv(name) != nullptr) return;
    }
    if (setenv("GOMP_SPINCOUNT", "10000", 0) != 0) return;
    arguments.insert(arguments.begin(), own_program());
    become(std::move(arguments));
}

}  // namespace isleplan::cli
