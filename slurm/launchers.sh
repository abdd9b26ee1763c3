# shellcheck shell=bash
# The options of srun, and of the mpirun of each MPI. No mpirun accepts another's.

# Sets launcher_kind to srun, openmpi4, openmpi5, hydra (MPICH and its kin) or other.
find_launcher() {
    launcher_kind=srun
    [[ $ISLEPLAN_LAUNCHER != srun ]] || return 0
    command -v "$ISLEPLAN_LAUNCHER" >/dev/null ||
        die "cannot find $ISLEPLAN_LAUNCHER: name its module in ISLEPLAN_MODULES, or its path in ISLEPLAN_LAUNCHER"
    case $("$ISLEPLAN_LAUNCHER" --version 2>&1) in
    *"(Open MPI) "[1-4].* | *"(OpenRTE)"*) launcher_kind=openmpi4 ;;
    *"(Open MPI)"* | *"(PRRTE)"*) launcher_kind=openmpi5 ;;
    *HYDRA*) launcher_kind=hydra ;;
    *) launcher_kind=other ;;
    esac
}

# launcher_options COUNT RANKS THREADS: prints the options that start COUNT of the job's RANKS.
launcher_options() {
    local passed_on="-x OMP_NUM_THREADS -x ISLEPLAN_EXPECTED_RANKS"
    case $launcher_kind in
    srun)
        # Since Slurm 22.05, srun does not inherit --cpus-per-task. Ranks end together unless one has crashed,
        # which not every MPI plug-in notices: --wait then ends the others.
        echo "--mpi=$ISLEPLAN_MPI_PLUGIN --ntasks=$1 --cpus-per-task=$3 --wait=30" \
            "--nodes=$((($1 * SLURM_JOB_NUM_NODES + $2 - 1) / $2))"
        ;;
    openmpi4) echo "-q $passed_on -n $1" ;;
    openmpi5) echo "$passed_on -n $1" ;;
    *) echo "-n $1" ;;
    esac
}

# What Slurm calls a CPU: a core, a hwthread, or none if the node has fewer than Slurm believes.
cpu_kind() {
    local usable
    usable=$(env -u OMP_NUM_THREADS nproc)
    if ((SLURM_CPUS_ON_NODE > usable)); then
        echo none
    elif ((SLURM_CPUS_ON_NODE == usable)); then
        echo hwthread
    else
        echo core
    fi
}

# binding_options THREADS: prints the options that give each rank cores of its own.
binding_options() {
    case $launcher_kind:$(cpu_kind) in
    srun:none) echo --cpu-bind=none ;;
    srun:*) echo --cpu-bind=cores ;;
    openmpi?:none) echo --oversubscribe --bind-to none ;;
    openmpi?:core) echo "--map-by slot:PE=$1 --bind-to core" ;;
    openmpi4:hwthread) echo "--use-hwthread-cpus --map-by slot:PE=$1 --bind-to hwthread" ;;
    openmpi5:hwthread) echo "--map-by slot:PE=$1:HWTCPUS --bind-to hwthread" ;;
    hydra:core) echo "-bind-to core:$1" ;;
    hydra:hwthread) echo "-bind-to hwthread:$1" ;;
    esac
}
