#!/usr/bin/env bash
# Measures strong and weak scaling on 1, 2, 4, ... ranks, up to the whole allocation, into scaling-JOB/scaling.csv.
#
#   slurm/submit.sh scaling --nodes=4 --ntasks-per-node=32 --time=1:00:00 -- INSTANCE --generations N [OPTION]...
#
# Strong: one island for each rank of the allocation, on ever more ranks; the makespan must not change.
# Weak: one island for each rank in use. Efficiency is evaluations per rank and second, relative to one rank.
#
#SBATCH --job-name=isleplan-scaling
#SBATCH --output=isleplan-%j.log
set -euo pipefail
# shellcheck source=slurm/common.sh
source "${ISLEPLAN_SLURM_DIR:-$(scontrol show job "$SLURM_JOB_ID" | sed -n 's|^ *Command=\(.*\)/scaling.sbatch.*|\1|p')}/common.sh"
begin_job

check_scaling_arguments "$@"
folder=scaling-$SLURM_JOB_ID
table=$folder/scaling.csv
mkdir -p "$folder"
echo scaling,ranks,threads,islands,generations,evaluations,seconds,makespan,efficiency >"$table"

# number KEY FILE: from the object that "solve --json" printed.
number() { sed -n "s/.*\"$1\": *\([0-9.e+-]*\).*/\1/p" "$2"; }

# measure SCALING RANKS ISLANDS SOLVE_ARGUMENT...: adds a row. The row for one rank must come first.
measure() {
    local run=$folder/$1-$2 row=$1,$2 key rate
    launch "$2" solve "${@:4}" --islands "$3" --threads "$threads" --out "$run.h5" --force --quiet --json >"$run.json"
    for key in threads islands generations evaluations seconds makespan; do row+=,$(number $key "$run.json"); done
    rate=$(LC_ALL=C awk -F, '{ print $6 / $7 / $2 }' <<<"$row")
    if (($2 == 1)); then one_rank=$rate; fi
    LC_ALL=C awk -v "rate=$rate" -v "base=$one_rank" '{ printf "%s,%.3f\n", $0, rate / base }' <<<"$row" >>"$table"
}

counts=()
for ((count = 1; count < ranks; count *= 2)); do counts+=("$count"); done
counts+=("$ranks")
for count in "${counts[@]}"; do measure weak "$count" "$count" "$@"; done
for count in "${counts[@]}"; do measure strong "$count" "$ranks" "$@"; done
cat "$table"
