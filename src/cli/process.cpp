#include "cli/process.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <system_error>
#include <thread>

namespace isleplan::cli {
namespace {

std::vector<char*> as_argv(std::vector<std::string>& words) {
    std::vector<char*> argv(words.size() + 1);
    std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
    return argv;
}

struct CloseFile {
    void operator()(std::FILE* file) const { std::fclose(file); }
};
using NamelessFile = std::unique_ptr<std::FILE, CloseFile>;

/// It is ready to be read from its start.
NamelessFile nameless_file(const std::string& content) {
    NamelessFile file(std::tmpfile());
    if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) < content.size() ||
        std::fseek(file.get(), 0, SEEK_SET) != 0)
        throw std::system_error(errno, std::generic_category(), "cannot write a temporary file");
    return file;
}

std::string content_of(std::FILE* file) {
    std::rewind(file);
    std::string content;
    std::array<char, 4096> block{};
    while (const std::size_t size = std::fread(block.data(), 1, block.size(), file)) content.append(block.data(), size);
    return content;
}

pid_t start_between(std::vector<std::string> command, std::FILE* input, std::FILE* output) {
    const std::vector<char*> argv = as_argv(command);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    pid_t child = 0;
    const int error = posix_spawnp(&child, argv.front(), &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start " + command.front());
    return child;
}

/// Returns its status. One that does not heed TERM is killed.
int wait_for(pid_t child, const std::function<bool()>& should_stop) {
    constexpr std::chrono::milliseconds pause{10};
    constexpr int patience = 1000;  // In pauses.
    int status = 0;
    for (int since_term = 0;; std::this_thread::sleep_for(pause)) {
        const pid_t ended = waitpid(child, &status, WNOHANG);
        if (ended < 0) throw std::system_error(errno, std::generic_category(), "cannot wait for a process");
        if (ended == child) return status;
        if (should_stop() && since_term++ % patience == 0) kill(child, since_term == 1 ? SIGTERM : SIGKILL);
    }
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

std::optional<std::string> output_of(std::vector<std::string> command, const std::string& input,
                                     const std::function<bool()>& should_stop) {
    const std::string name = command.back();
    const NamelessFile output = nameless_file("");
    const pid_t child = start_between(std::move(command), nameless_file(input).get(), output.get());
    const int status = wait_for(child, should_stop);
    if (status == 0) return content_of(output.get());
    if (should_stop()) return std::nullopt;
    throw std::runtime_error(WIFSIGNALED(status) ? fmt::format("{} ended: {}", name, strsignal(WTERMSIG(status)))
                                                 : fmt::format("{} failed with code {}", name, WEXITSTATUS(status)));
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
