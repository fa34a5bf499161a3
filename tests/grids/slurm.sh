#!/bin/sh
# Runs the job-array example on a private single-node Slurm, and compares its store with a single run's.
# It needs root and Debian's slurmctld, slurmd, slurm-client and munge, so the test suite leaves it out.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
daemons=
trap 'kill $daemons; wait; rm -rf "$work"' EXIT
cd "$work"
chmod 755 .
mkdir bin state spool
printf '#!/bin/sh\nexec deno run -A "%s/cli/main.ts" "$@"\n' "$root" > bin/billet
chmod +x bin/billet
export PATH="$work/bin:$PATH" SLURM_CONF="$work/slurm.conf"

cat > slurm.conf <<END
ClusterName=billet
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=node NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES
END
mungekey --create --keyfile="$work/munge.key"
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munged.pid" --seed-file="$work/munged.seed" 2> munged.log &
daemons=$!
slurmctld -D 2> slurmctld.log &
daemons="$daemons $!"
slurmd -D -N node 2> slurmd.log &
daemons="$daemons $!"
if ! timeout 60 sh -c 'until sinfo --noheader 2> /dev/null | grep -q idle; do sleep 1; done'; then
  tail ./*.log
  exit 1
fi

billet mged -c cask.g source "$root/docs/examples/cask.tcl" > /dev/null
set -- cask.g cask --cells=400 --field=material
job=$(sbatch --parsable --array=1-4 "$root/docs/examples/voxel_shards.sbatch" "$@" -o shared.zarr)
timeout 300 sbatch --wait --dependency="afterany:$job" --wrap 'billet voxelize shared.zarr --check'
grep chunks slurm-*.out
billet voxelize "$@" -o single.zarr > /dev/null
diff -r shared.zarr single.zarr
echo "The stores are the same."
