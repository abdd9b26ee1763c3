#!/usr/bin/env bash
# Writes the report of a study into its folder. submit-study.sh submits it, with that folder.
#
#SBATCH --job-name=isleplan-report
#SBATCH --output=isleplan-%j.log
set -euo pipefail
# shellcheck source=slurm/common.sh
source "${ISLEPLAN_SLURM_DIR:?submit this job with submit-study.sh}/common.sh"
load_modules
find_program

exec "$ISLEPLAN" report "$1" --out "$1/report.html"
