#pragma once

#include <optional>
#include <string>

/// What `mpirun` or `srun` has told this process through its environment.
namespace isleplan::launcher {

/// Whether a launcher started this process as one of its ranks. A command that was typed in `srun --pty bash` is none,
/// though it inherits the step's variables, and a step's only task has nobody to meet.
[[nodiscard]] bool started_a_rank();

/// Unsets the variables by which MPI would try to join a Slurm step. It may do that only once, and with every task.
void hide_slurm_step();

/// Whether the launcher counts this process as its first, or there is no launcher.
[[nodiscard]] bool is_first_process();

/// Says what is wrong and names the cure, if the launcher started several processes but MPI has left each alone.
[[nodiscard]] std::optional<std::string> mismatch(int mpi_ranks);

/// Once a job is aborted, `mpirun` waits for a word from each host, for many minutes if one is cut off. This leaves a
/// process behind that kills the `mpirun` above this rank, if it is on this host and still runs in ten seconds.
void kill_mpirun_if_it_hangs();

}  // namespace isleplan::launcher
