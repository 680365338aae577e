# shellcheck shell=bash
# What the scripts of this folder share. The settings are in site.sh.

jobs_folder=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=SCRIPTDIR/site.sh
. "$jobs_folder/site.sh"

say() { echo "tsslab job: $*" >&2; }

refuse() {
  say "$@"
  exit 2
}

# Loads the modules, and sets TSSLAB to the program's path.
prepare() {
  if [ -n "$TSSLAB_MODULES" ]; then
    # shellcheck disable=SC1091
    type module &>/dev/null || . /etc/profile
    # shellcheck disable=SC2086
    module load $TSSLAB_MODULES || refuse "cannot load the modules '$TSSLAB_MODULES'; see $jobs_folder/site.sh"
  fi
  local candidate
  for candidate in "$jobs_folder/../build/tsslab" "$jobs_folder/../../../bin/tsslab"; do
    if [ -z "$TSSLAB" ] && [ -x "$candidate" ]; then TSSLAB=$candidate; fi
  done
  TSSLAB=$(command -v "${TSSLAB:-tsslab}") || refuse "cannot find tsslab; set TSSLAB in $jobs_folder/site.sh"
}

# shard_folder RESULTS.h5
shard_folder() { echo "${1%.h5}.shards"; }

uses_open_mpi() { "$TSSLAB" --version 2>/dev/null | grep -q '^MPI: Open MPI'; }

# Prints the plugin with which srun connects the ranks, if there is one. Open MPI needs PMIx. Other libraries get the
# site's default, which suits the site's own MPI, or else PMI-2.
mpi_plugin() {
  local usual=${SLURM_MPI_TYPE:-$(scontrol show config | sed -n 's/^MpiDefault *= *\([a-z0-9_]*\).*/\1/p')} wanted=pmi2
  if uses_open_mpi; then
    wanted=pmix
    [[ $usual = pmix* ]] || usual=none
  fi
  if [ "${usual:-none}" != none ]; then
    echo "$usual"
  elif srun --mpi=list 2>&1 | grep -q "$wanted"; then
    echo "$wanted"
  fi
}

# Slurm 23.02 may leave SLURM_NTASKS unset when only --ntasks-per-node is given.
count_ranks() {
  local nodes=${SLURM_JOB_NUM_NODES:-${SLURM_NNODES:-1}} listed=${SLURM_TASKS_PER_NODE:-} part total=0
  if [ -n "${SLURM_NTASKS:-}" ]; then
    total=$SLURM_NTASKS
  elif [ -n "${SLURM_NTASKS_PER_NODE:-}" ]; then
    total=$((SLURM_NTASKS_PER_NODE * nodes))
  else
    for part in ${listed//,/ }; do # such as 4(x2),3
      [[ $part =~ ^([0-9]+)(\(x([0-9]+)\))?$ ]] && total=$((total + BASH_REMATCH[1] * ${BASH_REMATCH[3]:-1}))
    done
  fi
  echo $((total > 0 ? total : 1))
}

# Sets the array `launcher`.
choose_launcher() {
  local plugin
  read -ra launcher <<<"$TSSLAB_LAUNCHER"
  case ${launcher[*]} in
    '' | srun) plugin=$(mpi_plugin) ;;&
    '') if [ -n "$plugin" ]; then launcher=(srun); else launcher=(mpirun); fi ;;
  esac
  case ${launcher[*]} in
    srun) launcher+=(${plugin:+"--mpi=$plugin"}) ;;
    mpirun | mpiexec)
      launcher+=(-n "$(count_ranks)")
      # Open MPI would give a rank one core whatever its threads.
      if uses_open_mpi; then launcher+=(--bind-to none); fi
      ;;
  esac
  # srun neither inherits the CPUs of a task nor ends the other ranks when one dies.
  if [ "${launcher[0]##*/}" = srun ]; then
    launcher+=(--cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --kill-on-bad-exit=1)
  fi
  # After `sbatch --export=NONE`, srun would start the ranks without the modules that this script has loaded.
  export SLURM_EXPORT_ENV=ALL
}

# status_number done|failed|remaining|checkpoint_milliseconds RESULTS.h5
status_number() {
  local number
  number=$("$TSSLAB" status --json "$2" 2>/dev/null | sed -n "s/.*\"$1\":\([0-9]*\).*/\1/p")
  echo "${number:-0}"
}

# progress RESULTS.h5: the finished jobs, and the run time that checkpoints hold.
progress() { echo "$(status_number 'done' "$1") $(status_number checkpoint_milliseconds "$1")"; }

# has_advanced BEFORE AFTER
has_advanced() { [ "${2% *}" -gt "${1% *}" ] || [ "${2#* }" -gt "${1#* }" ]; }

# ranks_died STATUS RESULTS.h5 [OPTION]...
# tsslab's own statuses end at 3. But srun returns 0 when it could not start the ranks at all, and 1 when one was killed
# for its memory, so those two are believed only if the results bear them out.
ranks_died() {
  case $1 in
    0) [ ! -e "$2" ] || [ "$(status_number remaining "$2")" != 0 ] ;;
    1)
      [ -e "$2.journal" ] || [ "$(status_number failed "$2")" = 0 ] ||
        { [ "$(status_number remaining "$2")" != 0 ] && [[ " ${*:3} " != *" --fail-fast "* ]]; }
      ;;
    *) [ "$1" -gt 3 ] ;;
  esac
}

# Runs a command, passes the warning of the time limit on to it, and returns its status.
launch() {
  local status
  "$@" &
  launched=$!
  while true; do
    trapped=
    wait "$launched"
    status=$?
    [ -n "$trapped" ] || break
  done
  launched=
  return "$status"
}

requeue() {
  # A job that is being cancelled must not come back; one that is preempted is requeued by Slurm.
  local job=${SLURM_ARRAY_JOB_ID:+${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID}
  job=${job:-$SLURM_JOB_ID}
  [ "$(squeue --noheader --jobs="$job" --format=%T)" = RUNNING ] || return
  say "requeueing job $job"
  scontrol requeue "$job" || say "this cluster does not requeue; submit the job again to continue"
}

# run_until_done EXPERIMENT.yaml RESULTS.h5 [OPTION]...
# Runs the experiment, starts it again after a crash, and requeues the job when its time is nearly up.
run_until_done() {
  local results=$2 options status warned='' cancelled='' launched='' trapped='' launches=0 at_start before reached
  trap 'trapped=1 warned=1; [ -z "$launched" ] || kill -USR1 "$launched"' USR1
  trap 'trapped=1 cancelled=1' TERM
  read -ra options <<<"$TSSLAB_RUN_OPTIONS"
  choose_launcher
  at_start=$(progress "$results")
  reached=$at_start
  while [ -z "$warned$cancelled" ]; do
    before=$reached
    launch "${launcher[@]}" "$TSSLAB" run "$1" -o "$results" "${@:3}" "${options[@]}"
    status=$?
    reached=$(progress "$results")
    launches=$((launches + 1))
    if ! ranks_died "$status" "$results" "${@:3}" "${options[@]}"; then
      [ "$status" = 3 ] || return "$status"
      break
    fi
    [ -z "$warned$cancelled" ] || break
    if [ "$launches" -gt 2 ] && ! has_advanced "$before" "$reached"; then
      say "giving up: the ranks died again (status $status) without finishing a job; if memory ran out, ask for more"
      return 1
    fi
    # The next launch isolates the jobs that were under way.
    say "a rank died (status $status); starting again"
  done
  if [ -n "$cancelled" ]; then
    say "stopped by Slurm; the same job resumes"
  elif has_advanced "$at_start" "$reached"; then
    requeue
  else
    say "not requeueing: this allocation finished no job and saved no progress;" \
      "ask for more time, or lower the budget of the longest jobs"
  fi
  return 3
}
