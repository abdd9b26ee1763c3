#!/usr/bin/env bash
# Submits run.sbatch or scaling.sbatch with the account and partition of site.sh. For a study, see submit-study.sh.
set -euo pipefail
# shellcheck source=slurm/common.sh
source "$(dirname "$(realpath "$0")")/common.sh"

usage="usage: ${0##*/} run|scaling [SBATCH_OPTION]... -- INSTANCE [SOLVE_OPTION]... (for a study: submit-study.sh)"
case ${1:-} in
run | scaling) job=$ISLEPLAN_SLURM_DIR/$1.sbatch ;;
-h | --help) exec echo "$usage" ;;
*) die "$usage" ;;
esac
shift

sbatch_options=()
while (($# > 0)) && [[ $1 != -- ]]; do
    sbatch_options+=("$1")
    shift
done
(($# > 1)) || die "$usage"
submit "${sbatch_options[@]}" "$job" "${@:2}"
