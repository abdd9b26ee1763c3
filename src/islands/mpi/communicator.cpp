#include "isleplan/islands/communicator.hpp"

#include <cstdlib>

#include "islands/mpi/launcher.hpp"

namespace isleplan {
namespace {

/// On its own, Open MPI would start a daemon, look for ssh, probe every network, and share a scratch folder with
/// processes that may be deleting it. The user's own settings win.
void prepare_to_run_alone() {
    launcher::hide_slurm_step();
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
}

}  // namespace

MpiSession::MpiSession() : MpiSession(MPI_THREAD_FUNNELED) {}

MpiSession::MpiSession(int thread_level) {
    int running = 0;
    MPI_Initialized(&running);
    if (running != 0) return;
    if (!launcher::started_a_rank()) prepare_to_run_alone();
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, thread_level, &provided);
    started_here_ = true;
}

MpiSession::~MpiSession() {
    if (started_here_) MPI_Finalize();
}

Communicator::Communicator(MPI_Comm borrowed) : handle_(borrowed) {
    if (borrowed == MPI_COMM_NULL) return;
    MPI_Comm_rank(borrowed, &rank_);
    MPI_Comm_size(borrowed, &size_);
}

}  // namespace isleplan
