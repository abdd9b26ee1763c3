#!/usr/bin/env bash
# Runs the studies in this folder, and replaces the summary, tables and figures beside each study file.
#
#     results/regenerate-studies.sh [STUDY...]      all three by default
#
# ISLEPLAN names the program, RANKS the processes to use (1), and WORK a folder that keeps the run files and the
# whole reports (build/studies). A study that was interrupted goes on where it stopped.
set -euo pipefail

results=$(cd "$(dirname "$0")" && pwd)
isleplan=${ISLEPLAN:-$results/../build/isleplan}
work=${WORK:-$results/../build/studies}
launcher=()
((${RANKS:-1} == 1)) || launcher=(mpirun -n "$RANKS")
(($#)) || set -- table7 topologies-ga topologies-memetic

for study in "$@"; do
    out=$work/$study
    "${launcher[@]}" "$isleplan" study "$results/$study/$study.toml" --out "$out"
    "$isleplan" report "$out" --out "$out/report.html" --tables "$out/tables" --figures "$out/figures" --figure-format svg

    case $study in
        table7) figures=(plants-10x43-spread plants-20x86-convergence-evaluations) ;;
        topologies-memetic) figures=({far-twins,stages}-due-50-spread) ;;
        *) figures=(plants-{20x86,50x215}-spread plants-50x215-{convergence-evaluations,diversity}) ;;
    esac
    for figure in "${figures[@]}"; do cp "$out/figures/$figure.svg" "$results/$study"; done
    cp "$out/summary.csv" "$out"/tables/*-results.csv "$results/$study"
done
