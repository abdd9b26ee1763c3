#include "cli/signals.hpp"

#include <array>
#include <csignal>
#include <cstdlib>
#include <ctime>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "formats/input_file.hpp"

namespace isleplan::cli {
namespace {

std::atomic<bool> requested = false;
std::atomic<bool> urged = false;  ///< TERM and INT set this. USR1 is a batch system's warning, which leaves time.
static_assert(decltype(requested)::is_always_lock_free, "a signal handler may not take a lock");

constexpr std::array stop_signals{SIGUSR1, SIGTERM, SIGINT};

void change_mask(int how) {
    sigset_t signals{};
    sigemptyset(&signals);
    for (const int signal : stop_signals) sigaddset(&signals, signal);
    pthread_sigmask(how, &signals, nullptr);
}

}  // namespace

void hold_stop_signals() { change_mask(SIG_BLOCK); }

void catch_stop_signals() {
    struct sigaction action {};
    action.sa_handler = [](int signal) {
        requested = true;
        if (signal != SIGUSR1) urged = true;
    };
    action.sa_flags = SA_RESTART;
    for (const int signal : stop_signals) sigaction(signal, &action, nullptr);
    give_up_waiting_on(urged);
    change_mask(SIG_UNBLOCK);
}

/// It goes by the processor's time, so that a small instance is saved however busy the machine is.
std::unique_ptr<SideThread> end_soon_if_urged() {
    return std::make_unique<SideThread>([](const SideThread::Pause& pause) {
        for (std::clock_t since = std::clock(); pause(0.05);) {
            if (!urged) since = std::clock();
            if (std::clock() - since < CLOCKS_PER_SEC) continue;
            write_stderr("isleplan: error: interrupted before the search began, so there is nothing new to save\n");
            std::_Exit(exit_failure);
        }
    });
}

void request_stop() { requested = true; }

const std::atomic<bool>& stop_requested() { return requested; }

}  // namespace isleplan::cli
