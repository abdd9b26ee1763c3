#!/usr/bin/env bash
# One shard of a study, which saves its runs before the time limit and requeues until it is done.
# submit-study.sh submits it, with the number of shards and then the arguments of "isleplan study".
#
#SBATCH --job-name=isleplan-study
#SBATCH --output=isleplan-%A_%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
#SBATCH --signal=B:USR1@120
set -euo pipefail
# shellcheck source=slurm/common.sh
source "${ISLEPLAN_SLURM_DIR:?submit this job with submit-study.sh}/common.sh"
begin_job

run_or_requeue study "${@:2}" --shard "$SLURM_ARRAY_TASK_ID/$1"
