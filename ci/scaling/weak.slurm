#!/usr/bin/env bash
# Weak scaling on 1, 2, 4, ... of the job's ranks. Set the nodes, ranks and GPUs for your machine:
#   sbatch --nodes=4 --ntasks-per-node=4 --gpus-per-node=4 ci/scaling/weak.slurm
#SBATCH --job-name=bowshock-weak
#SBATCH --exclusive
#SBATCH --time=01:00:00
set -euo pipefail

srun "${BOWSHOCK:-build/bin/bowshock}" bench weak --size "${SIZE:-1}" --json >weak.json
python3 ci/scaling/plot.py weak.json weak.png
