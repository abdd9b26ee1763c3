# shellcheck shell=bash
# Finds what the build needs: Debian's packages, or else the environment of environment.yml, in the build folder.

build=${ISLEPLAN_BUILD:-build}

find_conda() { type -P micromamba || type -P conda || type -P "${MAMBA_EXE:-}" || type -P "${CONDA_EXE:-}"; }

# create_environment FOLDER. The copy of environment.yml marks it as complete and up to date.
create_environment() {
    local conda
    ! cmp -s environment.yml "$1/environment.yml" || return 0
    conda=$(find_conda) || {
        echo "The environment of environment.yml needs micromamba or conda, and neither is on the PATH." >&2
        exit 1
    }
    echo "Installing the packages of environment.yml into $1." >&2
    # CMake would keep the compiler and the libraries that it found before.
    rm -rf "$1" "$build/CMakeCache.txt"
    CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true "$conda" env create --quiet --prefix "$1" --file environment.yml
    cp environment.yml "$1"
}

# enter_environment FOLDER: what "conda activate" does, which needs a shell that is set up for it.
enter_environment() {
    local script
    export CONDA_PREFIX=$1 PATH=$1/bin:$PATH ISLEPLAN_PYTHON=$1/bin/python3
    set +u # These scripts read unset variables.
    for script in "$1"/etc/conda/activate.d/*.sh; do
        # shellcheck source=/dev/null
        source "$script"
    done
    set -u
}

use_conda() {
    local folder
    folder=$(realpath -m "$build/conda")
    create_environment "$folder"
    enter_environment "$folder"
    echo "Using the environment $folder. Activate it for mpirun and for reports." >&2
}

provide_dependencies() {
    if [[ -n ${ISLEPLAN_USE_CONDA:-} || -f $build/conda/environment.yml ]]; then
        use_conda
    elif scripts/setup.sh; then
        return 0
    elif find_conda >/dev/null; then
        use_conda
    else
        echo "Trying with what is installed." >&2
    fi
}
