#!/bin/sh
# Writes one Zarr store with a Slurm job array. The arguments are those of `billet voxelize`:
#
#   job=$(sbatch --parsable --array=1-16 voxel_shards.sbatch truck.g all --cells=8192 -o truck.zarr)
#   sbatch --dependency=afterany:$job --wrap 'billet voxelize truck.zarr --check'
#
# If the check fails, submit the same array again: finished chunks are skipped.

#SBATCH --job-name=voxelize
#SBATCH --cpus-per-task=1
#SBATCH --requeue

shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
exec billet voxelize "$@" --shard="$shard/$SLURM_ARRAY_TASK_COUNT" --threads="${SLURM_CPUS_PER_TASK:-1}"
