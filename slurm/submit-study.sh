#!/usr/bin/env bash
# Submits a study as a job array whose tasks requeue until they are done, and a job that then writes DIR/report.html.
# It prints the two jobs' numbers.
set -euo pipefail
# shellcheck source=slurm/common.sh
source "$(dirname "$(realpath "$0")")/common.sh"

usage="usage: ${0##*/} [--shards N] [SBATCH_OPTION]... -- STUDY.toml --out DIR [STUDY_OPTION]..."
shards=1 folder='' array_options=()
read -ra report_options <<<"$ISLEPLAN_REPORT_OPTIONS"

while (($# > 0)) && [[ $1 != -- ]]; do
    # With an option's value joined to it, one word is one option.
    if [[ $1 =~ ^--(shards|account|partition|qos|reservation|chdir)$ && $# -gt 1 ]]; then set -- "$1=$2" "${@:3}"; fi
    if [[ $1 =~ ^-[Apq]$ && $# -gt 1 ]]; then set -- "$1$2" "${@:3}"; fi
    case $1 in
    -h | --help) exec echo "$usage" ;;
    --shards=*) shards=${1#*=} ;;
    --array* | -a*) die "give --shards N in place of $1" ;;
    --chdir=* | -D*) die "submit from the folder that the jobs are to work in, without $1" ;;
    --account=* | --partition=* | --qos=* | --reservation=* | -[Apq]*)
        array_options+=("$1")
        report_options=("$1" "${report_options[@]}")
        ;;
    *) array_options+=("$1") ;;
    esac
    shift
done
(($# > 1)) || die "$usage"
shift
[[ $shards =~ ^[1-9][0-9]{0,8}$ ]] || die "--shards is '$shards', expected a whole number from 1 on"
! has_option --shard "$@" || die "each task of the array sets --shard itself; give --shards N before the --"

previous=
for argument in "$@"; do
    if [[ $previous == --out ]]; then folder=$argument; fi
    if [[ $argument == --out=* ]]; then folder=${argument#*=}; fi
    previous=$argument
done

leave_allocation
# A typo must not wait in the queue to be found.
refuse_idle_options "$@"
load_modules
find_program
"$ISLEPLAN" study "$@" --dry-run >/dev/null

# On some sites the number is followed by ";CLUSTER".
array=$(submit study --parsable "--array=0-$((shards - 1))" "${array_options[@]}" -- "$shards" "$@")
array=${array%%;*}
echo "study $array"
# The report is wanted even if runs have failed: it names them.
report=$(submit report --parsable "--dependency=afterany:$array" "${report_options[@]}" -- "$folder") ||
    die "the study is submitted, but its report job is not; see ISLEPLAN_REPORT_OPTIONS in site.sh"
echo "report ${report%%;*}"
