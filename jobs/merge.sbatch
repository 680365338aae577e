#!/bin/bash
# Joins the shards of array.sbatch into RESULTS.h5, and writes the report to RESULTS.report/:
#   sbatch --dependency=afterany:ARRAY_JOB jobs/merge.sbatch EXPERIMENT.yaml RESULTS.h5 [SHARDS]
#SBATCH --job-name=tsslab-merge
#SBATCH --ntasks=1
#SBATCH --time=01:00:00

# sbatch runs a copy of this file, so Slurm is asked where the original is.
original=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=\(.*\.sbatch\).*/\1/p' | head -n 1)
# shellcheck source=SCRIPTDIR/common.sh
. "${TSSLAB_JOBS:-$(dirname "${original:-jobs/.}")}/common.sh" || exit 2
[ $# = 2 ] || [ $# = 3 ] || refuse "usage: sbatch merge.sbatch EXPERIMENT.yaml RESULTS.h5 [SHARDS]"
prepare
results=$2 folder=$(shard_folder "$2") shards=${3:-} newest='' inputs=()
shopt -s nullglob
if [ -z "$shards" ]; then
  for file in "$folder"/*-of-*.h5 "$folder"/*-of-*.h5.journal; do
    if [ "$file" -nt "$newest" ]; then newest=$file; fi
  done
  shards=${newest##*-of-} shards=${shards%%.*}
fi
for ((shard = 0; shard < ${shards:-0}; shard++)); do
  file=$folder/$shard-of-$shards.h5
  if [ -e "$file" ] || [ -e "$file.journal" ]; then inputs+=("$file"); fi
done
[ ${#inputs[@]} -gt 0 ] || refuse "$folder holds no shard of $1; see the logs of the array's tasks"

"$TSSLAB" merge -o "$results" "${inputs[@]}"
status=$?
[ -e "$results" ] || exit "$status"
if [ "$(status_number failed "$results")" != 0 ] || [ "$(status_number remaining "$results")" != 0 ]; then
  say "some jobs are not done; submit the array again to continue"
  status=1
fi
if report=$(command -v "${TSSLAB%/*}/tsslab-report" || command -v tsslab-report); then
  "$report" "$results" -o "${results%.h5}.report" || status=1
else
  say "no report: tsslab-report is neither beside $TSSLAB nor on PATH"
fi
exit "$status"
