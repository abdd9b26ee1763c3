#!/usr/bin/env bash
# Installs what is missing, builds build/isleplan and solves the paper's example on two MPI ranks.
# Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

# shellcheck source=scripts/dependencies.sh
source scripts/dependencies.sh
provide_dependencies
cmake -S . -B "$build" "$@"
cmake --build "$build" --parallel "$(nproc)" --target isleplan

# Two ranks on this host alone: also as root, on one core, and with no network or ssh.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_plm_rsh_agent=false PRTE_MCA_plm_ssh_agent=false OMPI_MCA_oob_tcp_if_include=lo
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_mpi_yield_when_idle=1
set -x
mpirun --oversubscribe --bind-to none -n 2 "$build/isleplan" solve instances/moon-5x21-fixed.json --threads 1 \
    --out "$build/example.h5" --schedule "$build/example.csv" --force
