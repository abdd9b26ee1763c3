# shellcheck shell=bash
# All that differs between clusters. Set these in your environment, or copy this file, fill in the copy and name it
# in ISLEPLAN_SITE.

: "${ISLEPLAN_MODULES:=}"        # loaded in each job, such as "gcc/12 openmpi/4.1 hdf5"
: "${ISLEPLAN_ACCOUNT:=}"        # empty for your default
: "${ISLEPLAN_PARTITION:=}"      # likewise
: "${ISLEPLAN_LAUNCHER:=srun}"   # or mpirun, by name or path
: "${ISLEPLAN_MPI_PLUGIN:=pmix}" # for srun: pmi2 for MPICH; "srun --mpi=list" shows the choice
: "${ISLEPLAN_LAUNCH_OPTIONS:=}" # for the launcher, in place of the options that bind ranks to cores
: "${ISLEPLAN_MAX_REQUEUES:=20}" # then a job gives up, and keeps its checkpoint
: "${ISLEPLAN:=}"                # the program; empty for the one built or installed with these scripts

: "${ISLEPLAN_REPORT_OPTIONS:=--time=30 --mem=3G}" # for sbatch, in the job that writes a study's report
