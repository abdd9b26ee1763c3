#!/usr/bin/env bash
# One run on nodes x ranks x threads, which saves itself before the time limit and requeues until it is done.
#
#   slurm/submit.sh run --nodes=4 --ntasks-per-node=8 --cpus-per-task=4 --time=4:00:00 -- INSTANCE [OPTION]...
#
# The options are those of "isleplan solve". Without --out, the run file is isleplan-JOB.h5.
#
#SBATCH --job-name=isleplan
#SBATCH --output=isleplan-%j.log
#SBATCH --open-mode=append
#SBATCH --requeue
#SBATCH --signal=B:USR1@120
set -euo pipefail
# shellcheck source=slurm/common.sh
source "${ISLEPLAN_SLURM_DIR:-$(scontrol show job "$SLURM_JOB_ID" | sed -n 's|^ *Command=\(.*\)/run.sbatch.*|\1|p')}/common.sh"
begin_job

has_option --out "$@" || set -- "$@" --out "isleplan-$SLURM_JOB_ID.h5"
has_option --threads "$@" || set -- "$@" --threads "$threads"
has_option --resume "$@" || set -- "$@" --resume
run_or_requeue solve "$@"
