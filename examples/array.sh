#!/bin/bash
# One task of a Slurm job array: a shard of an `ortho generate`, `ortho scan` or `ortho prove`.
#
#   sbatch --array=0-63 examples/array.sh 64 run generate lattices --size 16 --count
#   ortho merge run
#
# The number of shards is an argument, since a rerun's array holds only the missing ones.
set -euo pipefail
shards=$1 folder=$2
shift 2
# Until ortho finishes the shard, this keeps `ortho merge` from taking an earlier job's file for it.
mkdir -p -- "$folder"
: >"$folder/unfinished-$SLURM_ARRAY_TASK_ID-of-$shards"
exec ortho "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --into "$folder" --jobs "${SLURM_CPUS_PER_TASK:-1}"
