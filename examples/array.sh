#!/bin/bash
# One task of a Slurm job array: a shard of an `ortho generate` or `ortho scan`.
#
#   sbatch --array=0-63 examples/array.sh 64 run generate lattices --size 16 --count
#   ortho merge run
#
# The number of shards is an argument, since a rerun's array holds only the missing ones.
set -euo pipefail
shards=$1 folder=$2
shift 2
exec ortho "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --into "$folder" --jobs "${SLURM_CPUS_PER_TASK:-1}"
