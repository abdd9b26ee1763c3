#!/usr/bin/env bash
# Installs the Debian packages that are missing. Without root it lists them and exits with 1.
#
#   scripts/setup.sh          what the build, the reports and the tests need
#   scripts/setup.sh --ci     also the linters, sanitizers, Slurm and packaging tools of .ci/run
set -euo pipefail

packages=(
    # The program and the library
    cmake g++ make openmpi-bin libopenmpi-dev libhdf5-dev zlib1g-dev libboost-program-options-dev libhwy-dev
    nlohmann-json3-dev libtomlplusplus-dev libfmt-dev libzip-dev libexpat1-dev
    # Reports
    python3 python3-h5py python3-matplotlib python3-numpy python3-scipy
    # Installing with pip
    python3-dev python3-venv
    # Tests and micro-benchmarks
    libgtest-dev libgmock-dev libbenchmark-dev python3-pytest python3-jsonschema python3-openpyxl
)
case "$*" in
    "") ;;
    --ci)
        packages+=(
            clang clang-format clang-tidy libclang-rt-dev libomp-dev llvm shellcheck ninja-build git chromium
            chromium-driver python3-selenium
            texlive-latex-base texlive-latex-recommended poppler-utils fonts-noto-cjk libreoffice-calc-nogui
            slurmctld slurmd slurm-client munge iproute2 mpich libmpich-dev dpkg-dev file python3-pip pybind11-dev
        )
        ;;
    *)
        echo "usage: scripts/setup.sh [--ci]" >&2
        exit 2
        ;;
esac

if ! command -v dpkg-query >/dev/null; then
    echo "This system has no Debian packages; docs/install.md lists what the build needs." >&2
    exit 1
fi

missing=()
for package in "${packages[@]}"; do
    [[ $(dpkg-query --show --showformat '${db:Status-Abbrev}' "$package" 2>/dev/null) == *[ih]i\ * ]] ||
        missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

if ((EUID != 0)); then
    echo "Some packages are missing. To install them, run as root:" >&2
    echo "    apt-get update && apt-get install --no-install-recommends ${missing[*]}" >&2
    exit 1
fi
apt-get update -qq
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
