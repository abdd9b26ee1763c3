#include "cli/console.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <system_error>
#include <utility>

namespace isleplan::cli {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr std::string_view erase_line = "\r\x1b[K";

bool can_redraw() {
    const char* terminal = std::getenv("TERM");
    return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

struct ProgressState {
    bool live = can_redraw();
    bool on_screen = false;
    Clock::duration pause = live ? 100ms : 2000ms;
    Clock::time_point next = Clock::now() + pause;
};

ProgressState& progress_state() {
    static ProgressState state;
    return state;
}

void clear_progress() {
    if (std::exchange(progress_state().on_screen, false)) write_stderr(erase_line);
}

std::size_t terminal_width() {
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void guard_streams() {
    // The next file opened would take a closed stream's number and get its output. The stand-in is read-only, so writes
    // to the stream still fail.
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
    }
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

void write_stderr(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

void print_result(std::string_view text) {
    clear_progress();
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
    }
}

void print_message(std::string_view message, std::string_view label) {
    clear_progress();
    std::string text;
    while (!message.empty()) {
        const std::string_view line = message.substr(0, message.find('\n'));
        text += fmt::format("isleplan: {}{}\n", label, line);
        message.remove_prefix(std::min(message.size(), line.size() + 1));
    }
    write_stderr(text);
}

bool progress_is_due() { return Clock::now() >= progress_state().next; }

void print_progress(std::string_view line) {
    ProgressState& state = progress_state();
    if (state.live) {
        // A line that wraps cannot be redrawn.
        write_stderr(fmt::format("{}{}", erase_line, line.substr(0, terminal_width() - 1)));
        state.on_screen = true;
    } else {
        print_message(line);
        state.pause = std::min<Clock::duration>(2 * state.pause, 1min);
    }
    state.next = Clock::now() + state.pause;
}

}  // namespace isleplan::cli
