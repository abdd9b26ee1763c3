#include "cli/signals.hpp"

#include <csignal>

namespace isleplan::cli {
namespace {

std::atomic<bool> requested = false;
static_assert(decltype(requested)::is_always_lock_free, "a signal handler may not take a lock");

}  // namespace

void catch_stop_signals() {
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { requested = true; };
    action.sa_flags = SA_RESTART;
    for (const int signal : {SIGUSR1, SIGTERM, SIGINT}) sigaction(signal, &action, nullptr);
}

const std::atomic<bool>& stop_requested() { return requested; }

}  // namespace isleplan::cli
