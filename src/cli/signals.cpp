#include "cli/signals.hpp"

#include <array>
#include <csignal>

namespace isleplan::cli {
namespace {

std::atomic<bool> requested = false;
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
    action.sa_handler = [](int /*signal*/) { requested = true; };
    action.sa_flags = SA_RESTART;
    for (const int signal : stop_signals) sigaction(signal, &action, nullptr);
    change_mask(SIG_UNBLOCK);
}

const std::atomic<bool>& stop_requested() { return requested; }

}  // namespace isleplan::cli
