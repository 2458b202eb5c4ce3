#!/bin/bash
# Spreads a grid of scenarios over a Slurm job array. From this folder:
#   sbatch --wait grid.sbatch && pwsh ./Join-Grid.ps1
# Each of the six scenarios runs as two tasks. Set PWSH if PowerShell is not called pwsh on the nodes.
#SBATCH --job-name=tagps-grid
#SBATCH --array=0-11
#SBATCH --cpus-per-task=1
#SBATCH --time=00:10:00
#SBATCH --output=grid-%a.log

${PWSH:-pwsh} -NoProfile -NonInteractive -File ./Invoke-GridTask.ps1 \
    -Task "$SLURM_ARRAY_TASK_ID" -ThrottleLimit "$SLURM_CPUS_PER_TASK"
