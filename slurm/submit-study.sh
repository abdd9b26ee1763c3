#!/usr/bin/env bash
# Submits a study as a job array whose tasks requeue until they are done, and a job that then writes DIR/report.html.
# It prints the two jobs' numbers.
set -euo pipefail
# shellcheck source=slurm/common.sh
source "$(dirname "$(realpath "$0")")/common.sh"

usage="usage: ${0##*/} [--shards N] [SBATCH_OPTION]... -- STUDY.toml --out DIR [STUDY_OPTION]..."
shards=1 folder='' array_options=() report_options=()

# These say who pays, which nodes will do and what the program finds there, so the report job gets them too. All other
# options of sbatch size, time or name the array.
for_both=(account batch cluster-constraint clusters comment constraint container exclude export export-file gid licenses
    mcs-label partition prefer qos reservation uid wckey)
declare -A long_name=([A]=account [a]=array [C]=constraint [D]=chdir [h]=help [L]=licenses [M]=clusters [p]=partition
    [Q]=quiet [q]=qos [x]=exclude)

# full_name --NAME: the option that this script knows and that sbatch would take it for, or else NAME itself.
full_name() {
    local name
    [[ $1 != --cluster ]] || set -- --clusters
    for name in "${for_both[@]}" array chdir get-user-env quiet shards "${1#--}"; do
        [[ --$name != "$1"* ]] || break
    done
    echo "$name"
}

# A constraint such as "[big*2&small*4]" counts nodes, and the report job needs any one of them.
for_one_node() { sed -E 's/\*[0-9]+&/|/g; s/\*[0-9]+//g' <<<"$1"; }

while (($# > 0)) && [[ $1 != -- ]]; do
    # Each option becomes one word, with its full name.
    if [[ $1 =~ ^-([HOQsvW])(.+)$ ]]; then set -- "-${BASH_REMATCH[1]}" "-${BASH_REMATCH[2]}" "${@:2}"; fi
    option=$1 name=-
    if [[ $option =~ ^-([AaCDhLMpQqx])(.*)$ ]]; then
        name=${long_name[${BASH_REMATCH[1]}]} option=--$name${BASH_REMATCH[2]:+=${BASH_REMATCH[2]}}
    elif [[ $option =~ ^(--[^=]+)(.*)$ ]]; then
        name=$(full_name "${BASH_REMATCH[1]}") option=--$name${BASH_REMATCH[2]}
    fi
    if [[ $option != *=* && " ${for_both[*]} shards " == *" $name "* ]]; then
        [[ $# -gt 1 && $2 != -- ]] || die "$1 needs a value"
        shift
        option+="=$1"
    fi
    shift

    case $name in
    help) exec echo "$usage" ;;
    shards) shards=${option#*=} ;;
    array) die "give --shards N in place of $option" ;;
    chdir) die "submit from the folder that the jobs are to work in, without $option" ;;
    quiet) ;; # It would hide the array's number.
    constraint | prefer) array_options+=("$option") report_options+=("$(for_one_node "$option")") ;;
    *)
        array_options+=("$option")
        [[ " ${for_both[*]} get-user-env " != *" $name "* ]] || report_options+=("$option")
        ;;
    esac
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

# With --wait, sbatch gives the array's exit code. With --test-only, it gives no number.
status=0
submitted=$(submit study --parsable "--array=0-$((shards - 1))" "${array_options[@]}" -- "$shards" "$@") || status=$?
[[ $submitted =~ (^|$'\n')([0-9]+)(\;(.+))?$ ]] || exit $status
array=${BASH_REMATCH[2]} cluster=${BASH_REMATCH[4]}
echo "study $array"

# A job's number means something only on the cluster that took it. The report is wanted even if runs have failed.
read -ra site_options <<<"$ISLEPLAN_REPORT_OPTIONS"
report_options+=("${site_options[@]}" ${cluster:+"--clusters=$cluster"} --parsable "--dependency=afterany:$array")
unset SBATCH_ARRAY_INX
report=$(submit report "${report_options[@]}" -- "$folder") ||
    die "the study is submitted, but its report job is not; see ISLEPLAN_REPORT_OPTIONS in site.sh"
echo "report ${report%%;*}"
exit $status
