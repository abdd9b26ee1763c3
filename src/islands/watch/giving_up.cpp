#include "islands/watch/giving_up.hpp"

#include <fmt/format.h>
#include <mpi.h>
#include <unistd.h>

#include <cstdlib>
#include <utility>

#include "islands/mpi/launcher.hpp"

namespace isleplan {
namespace {

/// The job scripts look for the start of this line, since a launcher may lose the exit code. It takes no lock that the
/// main thread could hold.
void announce(const std::string& reason, const std::string& advice) {
    const std::string text = fmt::format("isleplan: error: rank timeout: {}\n{}", reason,
                                         advice.empty() ? "" : fmt::format("isleplan: {}\n", advice));
    [[maybe_unused]] const auto written = ::write(STDERR_FILENO, text.data(), text.size());
}

}  // namespace

void give_up_rank() {
    std::this_thread::sleep_for(std::chrono::seconds(3));
    std::_Exit(silent_rank_code);
}

void give_up_job(const std::string& reason, const std::string& advice) {
    announce(reason, advice);
    launcher::kill_mpirun_if_it_hangs();
    std::thread(give_up_rank).detach();  // MPI_Abort may wait for a launcher that is out of reach.
    // A launcher drops the output that it has not passed on yet.
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    MPI_Abort(MPI_COMM_WORLD, silent_rank_code);
    give_up_rank();
}

std::unique_ptr<SideThread> give_up_after(double seconds, std::string failure) {
    if (seconds == 0) return nullptr;
    return std::make_unique<SideThread>([seconds, reason = std::move(failure)](const SideThread::Pause& pause) {
        // In slices, so that a suspension of the whole job counts as only one.
        constexpr int slices = 10;
        for (int slice = 0; slice < slices; ++slice) {
            if (!pause(seconds / slices)) return;
        }
        announce(fmt::format("{} within {:g} s", reason, seconds), "");
        if (launcher::is_first_process()) launcher::kill_mpirun_if_it_hangs();
        std::_Exit(silent_rank_code);
    });
}

}  // namespace isleplan
