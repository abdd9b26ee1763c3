#!/usr/bin/env bash
# Does the runs behind tables of docs/benchmarks.md, and prints their figures. Runs that OUT holds are not repeated.
#
#     results/benchmarks/measure.sh OUT TABLE...
#
# Each function below whose name begins with table_ is a TABLE. PUBLIC names the folder of the public files, RELEASE the
# program of release 1.1.0, and PYTHON an interpreter with scripts/benchmark/requirements.txt. Leave the machine idle.
set -euo pipefail

(($# >= 2)) || {
    echo "usage: results/benchmarks/measure.sh OUT TABLE..." >&2
    exit 2
}
mkdir -p "$1"
out=$(realpath "$1")
shift
cd "$(dirname "$0")/../.."
python=${PYTHON:-python3}
program=${ISLEPLAN:-build/isleplan}

plants=(plants choices due new-plants new-choices new-due)
textbook=(brandimarte dauzere rdata half-flexible hudata jobshop openshop sop ipps-test and-or lawrence-due
    tardiness-fjsp wtsds edata behnke fattahi new-jsp)
large=(jsp-large jsp-hard plants-large jsp-million)
shapes=(instances/shapes/{campaigns,far-twins,stages,streaming}-50.json)
due_shapes=("${shapes[@]/-50/-due-50}")

run() {
    "$python" -m scripts.benchmark run ${PUBLIC:+--public "$PUBLIC"} --program "$program" --results "$out" "$@"
}

# compare TIMES SET...: CP-SAT has one seed, and TIMES as long as Isleplan.
compare() {
    run --sets "${@:2}"
    run --solver cp-sat --seeds 1 --time-scale "$1" --sets "${@:2}"
}

# The two programs take turns, set by set.
beside_release() {
    local set
    for set in "$@"; do
        run --sets "$set" --program "$RELEASE" --results "$out/release-1.1.0"
        run --sets "$set" --baseline "$out/release-1.1.0"
    done
}

islands() {
    "$python" tests/benchmarks/islands_benchmark.py "$out/islands.csv" "$@" --program "$program"
}

table_far_plants() { compare 1 distributed distributed-near distributed-open; }

table_shapes() { compare 3 shapes; }

table_plants() { compare 3 "${plants[@]}"; }

table_factories() {
    local sets=(shifts new-shifts new-shifts-due factories)
    run --sets "${sets[@]}" jsp-needs
    run --solver cp-sat --sets "${sets[@]}"
}

# CP-SAT's model of lops50 takes over 24 GB, and lops70 is larger still.
table_workers() {
    compare 1 sops mops dag dag-open workers operators
    run --sets lops
    run --solver cp-sat --seeds 1 --sets lops --instances lops{1,5,10,20,30}
}

table_textbook() {
    compare 3 "${textbook[@]}"
    run --sets cases-beyond ipps-kim ipps-dev
    run --solver ga --seeds 1 --sets plants brandimarte dauzere --instances plants-20x86 mk10 13a # For the figure.
}

table_large() { run --sets "${large[@]}"; }

table_release() { beside_release "${plants[@]}" "${textbook[@]}" "${large[@]}"; }

table_islands() {
    "$program" generate --shape far-twins --parts 400 --due --seed 8191 >build/far-twins-due-400.json
    islands "${shapes[@]}" "${due_shapes[@]}" build/far-twins-due-400.json --layouts 8:1:isolated 1:1 1:5 8:1
}

table_32_islands() { islands "${shapes[@]}" "${due_shapes[@]}" --seeds 3 --layouts 8:1 32:1; }

table_job_shop_islands() {
    local options=("$PUBLIC"/jsp-hard/{dmu51.txt=4151,dmu56.txt=4934} --seconds 1)
    islands "${options[@]}" --layouts 1:1 1:5 8:1:isolated 8:1
    out=$out/release-1.1.0 program=$RELEASE islands "${options[@]}" --layouts 8:1
}

# A sum's first cooling takes 27 generations, and 6 of the makespan's take about as long.
table_curve() {
    local layouts=(1:1 {8,32,128}:1:isolated {8,32,128}:1)
    islands "${due_shapes[@]}" --generations 27 --seeds 3 --layouts "${layouts[@]}"
    islands "${shapes[@]}" --generations 6 --seeds 3 --layouts "${layouts[@]}"
}

for table in "$@"; do
    [[ $(type -t "table_${table//-/_}") == function ]] || {
        echo "There is no table '$table'." >&2
        exit 2
    }
    "table_${table//-/_}"
done
