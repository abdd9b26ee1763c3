#!/usr/bin/env bash
# Submits run.sbatch or scaling.sbatch with the account and partition of site.sh. For a study, see submit-study.sh.
set -euo pipefail
# shellcheck source=slurm/common.sh
source "$(dirname "$(realpath "$0")")/common.sh"

usage="usage: ${0##*/} run|scaling [SBATCH_OPTION]... -- INSTANCE [SOLVE_OPTION]... (for a study: submit-study.sh)"
case ${1:-} in
run | scaling) job=$1 ;;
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
shift

leave_allocation
# A typo must not wait in the queue to be found.
refuse_idle_options "$@"
if [[ $job == scaling ]]; then check_scaling_arguments "$@"; fi
# A job that works in another folder may mean other files.
if [[ " ${sbatch_options[*]}" != *" -D"* ]] && ! has_option --chdir "${sbatch_options[@]}"; then
    as_the_job_does=()
    has_option --out "$@" || as_the_job_does+=(--out "isleplan-unsubmitted-$$.h5")
    has_option --resume "$@" || as_the_job_does+=(--resume)
    has_option --quiet "$@" || as_the_job_does+=(--quiet)
    load_modules
    find_program
    "$ISLEPLAN" solve "$@" "${as_the_job_does[@]}" --dry-run
fi
submit "$job" "${sbatch_options[@]}" -- "$@"
