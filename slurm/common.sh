# shellcheck shell=bash
# What the job scripts and the commands that submit them share. It holds no settings: those are in site.sh.

# Slurm runs a copy of a job script, which needs this to find its neighbours. A plain sbatch leaves it unset.
by_submit_script=${ISLEPLAN_SLURM_DIR:+yes}
ISLEPLAN_SLURM_DIR=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
export ISLEPLAN_SLURM_DIR

if [[ -n ${ISLEPLAN_SITE:-} ]]; then
    ISLEPLAN_SITE=$(realpath -e "$ISLEPLAN_SITE")
    # shellcheck source=/dev/null
    source "$ISLEPLAN_SITE"
fi
# shellcheck source=slurm/site.sh
source "$ISLEPLAN_SLURM_DIR/site.sh"
# shellcheck source=slurm/launchers.sh
source "$ISLEPLAN_SLURM_DIR/launchers.sh"

readonly interrupted=75 silent_rank=76 bad_usage=2

say() { echo "isleplan job: $*" >&2; }

die() {
    say "$*"
    exit $bad_usage
}

[[ $ISLEPLAN_LAUNCHER == srun || ${ISLEPLAN_LAUNCHER##*/} =~ ^mpi(run|exec) ]] ||
    die "ISLEPLAN_LAUNCHER is '$ISLEPLAN_LAUNCHER', expected srun, or the name or path of an mpirun or mpiexec"
[[ $ISLEPLAN_MAX_REQUEUES =~ ^(0|[1-9][0-9]*)$ ]] ||
    die "ISLEPLAN_MAX_REQUEUES is '$ISLEPLAN_MAX_REQUEUES', expected a whole number"

# Unsets what an allocation or a step has left in this shell, which sbatch would pass on to the new job.
leave_allocation() {
    local name
    [[ -n ${SLURM_JOB_ID:-} ]] || return 0
    for name in $(compgen -e); do
        case $name in
        SLURM_CONF* | SLURM_CLUSTERS | SLURM_JWT | SLURM_HINT | PMIX_MCA_* | PMIX_INSTALL_PREFIX) ;;
        SLURM_* | SLURMD_* | SRUN_DEBUG | SRUN_CPUS_PER_TASK | PMI_* | PMIX_*) unset "$name" ;;
        esac
    done
}

# with_settings EXPORT: a value of sbatch's --export that also lets the ISLEPLAN variables through.
with_settings() {
    if [[ ${1^^} =~ ^ALL(,|$) ]]; then
        echo "$1"
    else
        [[ ${1^^} =~ ^(NONE|NIL)$ ]] || printf %s, "$1"
        compgen -e ISLEPLAN | paste -sd,
    fi
}

# submit JOB SBATCH_OPTION... -- ARGUMENT...: submits JOB.sbatch, with the site's account and partition.
submit() {
    # A site may have set SBATCH_EXPORT=NONE, but the job needs its settings.
    local script=$ISLEPLAN_SLURM_DIR/$1.sbatch options=(--export=ALL)
    [[ -z $ISLEPLAN_ACCOUNT ]] || options+=("--account=$ISLEPLAN_ACCOUNT")
    [[ -z $ISLEPLAN_PARTITION ]] || options+=("--partition=$ISLEPLAN_PARTITION")
    shift
    while [[ $1 != -- ]]; do
        if [[ $1 == --export && $2 != -- ]]; then set -- "$1=$2" "${@:3}"; fi
        if [[ $1 == --export=* ]]; then options+=("--export=$(with_settings "${1#*=}")"); else options+=("$1"); fi
        shift
    done
    sbatch "${options[@]}" "$script" "${@:2}"
}

# has_option --NAME ARGUMENT...: whether the option is among the arguments.
has_option() {
    local argument
    for argument in "${@:2}"; do
        [[ $argument != "$1" && $argument != "$1="* ]] || return 0
    done
    return 1
}

# refuse_idle_options ARGUMENT...: ends the script if the job would wait in the queue only to do no work.
refuse_idle_options() {
    local option
    for option in --dry-run --status --help -h; do
        ! has_option $option "$@" || die "a job with $option would do no work; give that to isleplan itself"
    done
}

# check_scaling_arguments SOLVE_ARGUMENT...: ends the script unless they suit scaling.sbatch.
check_scaling_arguments() {
    local option
    has_option --generations "$@" || die "give --generations, so that every layout does the same work"
    for option in --islands --threads --out --force --quiet --json; do
        ! has_option $option "$@" || die "the scaling job sets $option itself; leave it out"
    done
}

# "module" is a shell function, which a script inherits only where the site exports it.
define_module() {
    local file
    for file in ${MODULESHOME:+"$MODULESHOME/init/bash"} /etc/profile.d/{*lmod,modules}.sh /etc/profile; do
        # shellcheck source=/dev/null
        command -v module >/dev/null || [[ ! -r $file ]] || source "$file" || true
    done
    command -v module >/dev/null ||
        die "ISLEPLAN_MODULES is set, but there is no 'module'; source its start-up file in your ISLEPLAN_SITE"
}

load_modules() {
    local modules
    read -ra modules <<<"$ISLEPLAN_MODULES"
    ((${#modules[@]} > 0)) || return 0
    set +u # Module systems read unset variables.
    define_module
    module load "${modules[@]}" || die "cannot load ISLEPLAN_MODULES, which is '$ISLEPLAN_MODULES'"
    set -u
}

# Sets ISLEPLAN, unless the site has: from a checkout, an installation, or the PATH.
find_program() {
    local place
    for place in "$ISLEPLAN_SLURM_DIR"/{../build,../../../bin}/isleplan; do
        if [[ -z $ISLEPLAN && -f $place ]]; then ISLEPLAN=$place; fi
    done
    ISLEPLAN=$(command -v "${ISLEPLAN:-isleplan}") || die "cannot find the program: set ISLEPLAN to its path"
}

# job_field NAME: a field of this job. Unlike squeue, scontrol heeds no filter in the environment.
job_field() {
    SLURM_TIME_FORMAT=standard scontrol show job "$job" | sed -n "s/.* $1=\([^ ]*\).*/\1/p"
}

# total LIST: the sum of a list of Slurm's, such as "32(x2),16".
total() {
    local item sum=0
    for item in ${1//,/ }; do
        [[ $item =~ ^([0-9]+)(\(x([0-9]+)\))?$ ]] || die "cannot read Slurm's list '$1'"
        sum=$((sum + BASH_REMATCH[1] * ${BASH_REMATCH[3]:-1}))
    done
    echo "$sum"
}

# Sets ranks and threads. Slurm computes SLURM_TASKS_PER_NODE for each job, and fills the allocation if no number of
# tasks was asked for. The variables unset here may be those of an allocation from which a plain sbatch was called.
size_job() {
    local cpus
    unset SLURM_NPROCS SLURM_NTASKS "${!SLURM_NTASKS_PER_@}" "${!SLURM_STEP@}" "${!SLURM_CPU_BIND@}" "${!PMI_@}" \
        PMIX_RANK PMIX_NAMESPACE "${!PMIX_SERVER_@}"
    ranks=$(total "$SLURM_TASKS_PER_NODE")
    threads=${SLURM_CPUS_PER_TASK:-1}
    cpus=$(total "$SLURM_JOB_CPUS_PER_NODE")
    # Where a core has two hardware threads, Slurm may count both although only one was asked for.
    ((cpus <= 2 * ranks * threads)) ||
        say "warning: this job uses $((ranks * threads)) of its $cpus CPUs; raise --ntasks or --cpus-per-task"
    export OMP_NUM_THREADS=$threads
}

# The first call of a job. It loads the modules, and sets ISLEPLAN, job, ranks and threads.
begin_job() {
    warned=0 launcher='' job=$SLURM_JOB_ID
    trap pass_warning_on USR1
    trap : TERM # The ranks get it too, and need this script to outlive them.
    # The bare number of an array's last task would mean the whole array.
    [[ -z ${SLURM_ARRAY_JOB_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
    if [[ ${SLURM_EXPORT_ENV:-} == NONE && -z $by_submit_script ]]; then
        say "warning: this job has none of your ISLEPLAN settings (SBATCH_EXPORT=NONE); use submit.sh or --export=ALL"
    fi
    unset SLURM_CLUSTERS        # It is for choosing a cluster, and this job has one.
    export SLURM_EXPORT_ENV=ALL # Or the ranks would lose what this script sets and loads.
    load_modules
    find_program
    size_job
    find_launcher
}

# Every launcher hands USR1 on to its ranks.
pass_warning_on() {
    warned=1
    [[ -z $launcher ]] || kill -USR1 "$launcher" 2>/dev/null || true
}

# follow_launcher PIPE: passes the launcher's stderr on until it has ended, and fails if that told of a rank timeout.
# A launcher may then give a code of its own, or wait for a host that is cut off.
follow_launcher() {
    local part line='' deadline=''
    while kill -0 "$launcher" 2>/dev/null || read -r -t 0 -u "$1"; do
        if IFS= read -r -t 0.2 -u "$1" part; then part+=$'\n'; fi
        printf %s "$part" >&2
        line+=$part
        [[ $line != *"isleplan: error: rank timeout: "* ]] || deadline=${deadline:-$((SECONDS + 15))}
        line=${line##*$'\n'}
        [[ -z $deadline ]] || ((SECONDS < deadline)) || kill -KILL "$launcher" 2>/dev/null || true
    done
    [[ -z $deadline ]]
}

# launch RANKS ARGUMENT...: runs the program on as few nodes as hold that many ranks, and returns its exit code.
launch() {
    local command options folder errors status=0 timed_out=''
    # The program refuses to run as lone copies, which a launcher that does not match its MPI would start.
    export ISLEPLAN_EXPECTED_RANKS=$1
    read -ra command <<<"$(launcher_options "$1" "$ranks" "$threads")"
    read -ra options <<<"${ISLEPLAN_LAUNCH_OPTIONS:-$(binding_options "$threads")}"
    ((!warned)) || return $interrupted
    folder=$(mktemp -d 2>/dev/null || mktemp -d -p .)
    mkfifo "$folder/errors"
    exec {errors}<>"$folder/errors"
    rm -r "$folder"
    "$ISLEPLAN_LAUNCHER" "${command[@]}" ${options[@]+"${options[@]}"} "$ISLEPLAN" "${@:2}" 2>&"$errors" &
    launcher=$!
    follow_launcher "$errors" || timed_out=$silent_rank
    wait "$launcher" || status=$?
    launcher=
    exec {errors}>&-
    return "${timed_out:-$status}"
}

# was_interrupted STATUS: whether the launcher's exit code stands for a run that can go on.
was_interrupted() {
    (($1 != bad_usage)) || return 1
    # MPICH's mpirun sometimes gives 0 once it has passed a signal on. A finished run loses nothing by one more start.
    [[ $1 != 0 || $launcher_kind == hydra ]] || return 1
    # A warning that finds the launcher still starting kills it, and pre-emption kills mpirun's daemons. Both give some
    # other code.
    (($1 == interrupted || warned)) || [[ $(job_field PreemptTime) == [0-9]* ]]
}

# run_or_requeue ARGUMENT...: runs the program on all ranks, and puts the job back in the queue if it can go on.
run_or_requeue() {
    local status=0 cause requeues=${SLURM_RESTART_COUNT:-0}
    launch "$ranks" "$@" || status=$?
    if ((status == silent_rank)); then
        cause="a rank was silent"
    elif was_interrupted $status; then
        cause=interrupted status=$interrupted
    else
        ((status == 0)) || say "$ISLEPLAN_LAUNCHER ended with code $status"
        return $status
    fi

    if [[ $(job_field JobState) =~ COMPLETING|CANCELLED|TIMEOUT|PREEMPTED|PENDING|REQUEUE ]]; then
        say "Slurm has ended this job; the work so far is saved"
    elif ((requeues >= ISLEPLAN_MAX_REQUEUES)); then
        say "unfinished after $requeues requeues (ISLEPLAN_MAX_REQUEUES); submit it again with the same --out to go on"
    else
        say "$cause; requeue $((requeues + 1)) of at most $ISLEPLAN_MAX_REQUEUES"
        scontrol requeue "$job" || say "Slurm does not requeue this job; submit it again with the same --out to go on"
    fi
    return $status
}
