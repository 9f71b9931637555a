#!/usr/bin/env bash
# Starts a one-node Slurm, runs a small study through it and locally, and compares the results.
# Needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd -P)
conf=/etc/slurm/slurm.conf # the default place, because Snakemake's plugin drops SLURM_CONF

fail() { echo "prove.sh: $1" >&2; exit 1; }

if [ "${1:-}" != isolated ]; then
    for existing in ${SLURM_CONF:+"$SLURM_CONF"} "$conf" /etc/slurm-llnl/slurm.conf /run/slurm/conf; do
        if [ -e "$existing" ] || [ -L "$existing" ]; then
            fail "Slurm is already configured ($existing), and I will not touch it. Use a spare machine or container."
        fi
    done
    [ -z "${SLURM_CONF_SERVER:-}" ] || fail "Slurm is already configured (SLURM_CONF_SERVER). Use a spare machine."
    [ "$(id -u)" = 0 ] || fail "Slurm's daemons need root."
    for tool in slurmctld slurmd sbatch munged ip unshare; do
        command -v $tool >/dev/null || fail "$tool is missing: apt install slurmctld slurmd slurm-client munge iproute2"
    done
    "$root/run" true
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    # Private namespaces: loopback is the only network, the daemons end with the script, and /etc/slurm stays as it is.
    unshare --net --uts --pid --fork --kill-child --mount-proc bash "$0" isolated "$work"
    exit
fi

[ $$ = 1 ] || fail "Run it without arguments."
work=$2
ip link set lo up
ip address add 127.0.0.2/8 dev lo # glibc resolves no IPv4 address for Slurm while 127.0.0.1 is the only one
hostname localhost
mount -t tmpfs none "$(dirname $conf)"
mkdir "$work/state" "$work/spool"
chmod 755 "$work"
cat >$conf <<CONF
ClusterName=proof
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
MpiDefault=none
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF
(umask 077 && head -c 1024 /dev/urandom >"$work/munge.key")
munged --force --socket="$work/munge.socket" --key-file="$work/munge.key" --pid-file="$work/munge.pid" \
    --log-file="$work/munge.log" --seed-file="$work/munge.seed"
slurmctld
slurmd
for _ in $(seq 30); do [ "$(sinfo --noheader --format=%t)" = idle ] && break; sleep 1; done
[ "$(sinfo --noheader --format=%t)" = idle ] || fail "The node did not start: $(tail -n 5 "$work"/slurm*.log)"

study() { # in a copy of the project, with a cache of its own
    mkdir -p "$work/$1" && cd "$work/$1"
    (cd "$root" && tar c oblcore profiles data/published notebooks/src Snakefile config.yaml) | tar x
    shift
    env -u OBLCORE_CACHE "$root/run" snakemake ien_gwo "$@" --config runs=3 max_iter=50
}
(study local --cores 2)
(study slurm --profile profiles/slurm --slurm-no-account --slurm-status-command squeue)

jobs=$(squeue --noheader --states=COMPLETED | wc -l)
[ "$jobs" -gt 0 ] || fail "No job went through Slurm."
cmp "$work"/{local,slurm}/results/*/data/ien_gwo/runs.csv
echo "identical: $jobs Slurm jobs gave the same runs.csv as the local run"
