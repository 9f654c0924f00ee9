#!/usr/bin/env bash
# Strong scaling on 1, 2, 4, ... of the job's ranks. Set the nodes, ranks and GPUs for your machine:
#   sbatch --nodes=4 --ntasks-per-node=4 --gpus-per-node=4 ci/scaling/strong.slurm
#SBATCH --job-name=bowshock-strong
#SBATCH --exclusive
#SBATCH --time=01:00:00
set -euo pipefail

srun "${BOWSHOCK:-build/bin/bowshock}" bench strong --size "${SIZE:-16}" --json >strong.json
python3 ci/scaling/plot.py strong.json strong.png
