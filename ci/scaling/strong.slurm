#!/usr/bin/env bash
# Strong scaling on 1, 2, 4, ... of the job's ranks. Submit it from the checkout's root.
# Options to sbatch override those below. For one rank on each of 16 GPUs:
#   sbatch --nodes=4 --ntasks-per-node=4 --gpus-per-node=4 ci/scaling/strong.slurm
#SBATCH --job-name=bowshock-strong
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=4
#SBATCH --exclusive
#SBATCH --time=01:00:00
set -euo pipefail

srun "${BOWSHOCK:-build/bin/bowshock}" bench strong --size "${SIZE:-16}" --json >strong.json
# The job's status is the benchmark's, even on a node without matplotlib.
python3 ci/scaling/plot.py strong.json strong.png ||
  echo "warning: no plot was made; the timings are in strong.json" >&2
