#!/usr/bin/env bash
# Installs what is missing, builds everything in build/ and runs the tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

# shellcheck source=scripts/dependencies.sh
source scripts/dependencies.sh
provide_dependencies
cmake -S . -B "$build" -DISLEPLAN_TESTS=ON "$@"
cmake --build "$build" --parallel "$(nproc)"
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error --timeout 900
