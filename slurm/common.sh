# shellcheck shell=bash
# What the job scripts and the commands that submit them share. It holds no settings: those are in site.sh.

# Slurm runs a copy of a job script, which needs this to find its neighbours.
ISLEPLAN_SLURM_DIR=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
export ISLEPLAN_SLURM_DIR

if [[ -n ${ISLEPLAN_SITE:-} ]]; then
    ISLEPLAN_SITE=$(realpath -e "$ISLEPLAN_SITE")
    # shellcheck source=/dev/null
    source "$ISLEPLAN_SITE"
fi
# shellcheck source=slurm/site.sh
source "$ISLEPLAN_SLURM_DIR/site.sh"

readonly interrupted=75 bad_usage=2

say() { echo "isleplan job: $*" >&2; }

die() {
    say "$*"
    exit $bad_usage
}

case $ISLEPLAN_LAUNCHER in
srun | mpirun) ;;
*) die "ISLEPLAN_LAUNCHER is '$ISLEPLAN_LAUNCHER', expected srun or mpirun" ;;
esac
[[ $ISLEPLAN_MAX_REQUEUES =~ ^(0|[1-9][0-9]*)$ ]] ||
    die "ISLEPLAN_MAX_REQUEUES is '$ISLEPLAN_MAX_REQUEUES', expected a whole number"

# submit SBATCH_ARGUMENT...: sbatch, with the site's account and partition.
submit() {
    sbatch ${ISLEPLAN_ACCOUNT:+"--account=$ISLEPLAN_ACCOUNT"} ${ISLEPLAN_PARTITION:+"--partition=$ISLEPLAN_PARTITION"} "$@"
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

load_modules() {
    local modules
    read -ra modules <<<"$ISLEPLAN_MODULES"
    ((${#modules[@]} > 0)) || return 0
    set +u # Module systems read unset variables.
    module load "${modules[@]}"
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

# The first call of a job. It loads the modules, and sets ISLEPLAN, ranks and threads.
begin_job() {
    warned=0 launcher=
    trap pass_warning_on USR1
    trap : TERM # The ranks get it too, and need this script to outlive them.
    load_modules
    find_program
    ranks=${SLURM_NTASKS:-$((SLURM_JOB_NUM_NODES * ${SLURM_NTASKS_PER_NODE:-1}))}
    threads=${SLURM_CPUS_PER_TASK:-1}
    export OMP_NUM_THREADS=$threads
}

# Both launchers hand USR1 on to their ranks.
pass_warning_on() {
    warned=1
    [[ -z $launcher ]] || kill -USR1 "$launcher" 2>/dev/null || true
}

# Prints the options that give each rank cores of its own. What Slurm calls a CPU may be a core or a hardware thread.
binding() {
    local usable
    usable=$(env -u OMP_NUM_THREADS nproc)
    if ((SLURM_CPUS_ON_NODE > usable)); then
        if [[ $ISLEPLAN_LAUNCHER == srun ]]; then echo --cpu-bind=none; else echo --oversubscribe --bind-to none; fi
    elif [[ $ISLEPLAN_LAUNCHER == srun ]]; then
        echo --cpu-bind=cores
    elif ((SLURM_CPUS_ON_NODE == usable)); then
        echo --use-hwthread-cpus --map-by "slot:PE=$threads" --bind-to hwthread
    else
        echo --map-by "slot:PE=$threads" --bind-to core
    fi
}

# launch RANKS ARGUMENT...: runs the program on as few nodes as hold that many ranks, and returns its exit code.
launch() {
    local count=$1 command options status
    shift
    read -ra options <<<"${ISLEPLAN_LAUNCH_OPTIONS:-$(binding)}"
    if [[ $ISLEPLAN_LAUNCHER == srun ]]; then
        # Since Slurm 22.05, srun does not inherit --cpus-per-task. Ranks end together unless one has crashed,
        # which not every MPI plug-in notices: --wait then ends the others.
        command=(srun "--mpi=$ISLEPLAN_MPI_PLUGIN" "--ntasks=$count" "--cpus-per-task=$threads" --wait=30
            "--nodes=$(((count * SLURM_JOB_NUM_NODES + ranks - 1) / ranks))")
    else
        command=(mpirun -q -x OMP_NUM_THREADS -n "$count")
    fi
    ((!warned)) || return $interrupted
    "${command[@]}" "${options[@]}" "$ISLEPLAN" "$@" &
    launcher=$!
    # A signal ends a wait early; the last wait gives the launcher's own code.
    while kill -0 "$launcher" 2>/dev/null; do wait "$launcher" || true; done
    wait "$launcher" && status=0 || status=$?
    launcher=
    return "$status"
}

# run_or_requeue ARGUMENT...: runs the program on all ranks, and puts the job back in the queue if it is interrupted.
run_or_requeue() {
    local status=0 requeues=${SLURM_RESTART_COUNT:-0} job=$SLURM_JOB_ID
    launch "$ranks" "$@" || status=$?
    # A warning that finds the launcher still starting kills it, with some other code.
    if ((status != interrupted && (!warned || status == 0 || status == bad_usage))); then return "$status"; fi

    # The bare number of an array's last task would mean the whole array.
    [[ -z ${SLURM_ARRAY_JOB_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
    if [[ $(squeue --noheader --format=%T "--jobs=$job") =~ COMPLETING|CANCELLED|TIMEOUT|PREEMPTED|PENDING|REQUEUE ]]; then
        say "Slurm has ended this job; the work so far is saved"
    elif ((requeues >= ISLEPLAN_MAX_REQUEUES)); then
        say "unfinished after $requeues requeues (ISLEPLAN_MAX_REQUEUES); submit it again with the same --out to go on"
    else
        say "interrupted; requeue $((requeues + 1)) of at most $ISLEPLAN_MAX_REQUEUES"
        scontrol requeue "$job"
    fi
    return $interrupted
}
