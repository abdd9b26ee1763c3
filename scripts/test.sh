#!/usr/bin/env bash
# Installs what is missing, builds everything in build/ and runs the tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh || echo "Trying with what is installed." >&2
cmake -S . -B build -DISLEPLAN_TESTS=ON "$@"
cmake --build build --parallel "$(nproc)"
ctest --test-dir build --parallel "$(nproc)" --output-on-failure --no-tests=error --timeout 900
