# shellcheck shell=bash
# The settings of your cluster, for all scripts in this folder. A variable that is set in the environment wins.

# sbatch reads these two itself. `submit` sets them; before a plain sbatch, run `. jobs/site.sh`.
# export SBATCH_ACCOUNT=${SBATCH_ACCOUNT:-my-project}
# export SBATCH_PARTITION=${SBATCH_PARTITION:-compute}

# The modules that tsslab was built with, such as "gcc/12 openmpi/4.1 hdf5".
: "${TSSLAB_MODULES:=}"

# "srun", "mpirun", or either with options of your own, such as "srun --mpi=pmi2".
# Empty: srun if Slurm has a plugin for tsslab's MPI library, else mpirun.
: "${TSSLAB_LAUNCHER:=}"

# The program. Empty: the one built or installed with this folder, else the one on PATH.
: "${TSSLAB:=}"

# Further options for `tsslab run`, such as "--fail-fast".
: "${TSSLAB_RUN_OPTIONS:=}"
