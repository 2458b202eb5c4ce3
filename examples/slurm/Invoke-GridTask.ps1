# One task of the job array: a slice of the replicates of one scenario. A replicate depends only on the seed and its
# number, so the slices join into exactly the run that one machine would have made.
param(
    [Parameter(Mandatory)] [int] $Task,
    [int] $Slices = 2,
    [int] $Replicates = 5000,
    [int] $ThrottleLimit = 1,
    [string] $Folder = 'results'
)

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/../Import-TagPS.ps1"

$grid = foreach ($tags in 250, 500, 1000) {
    foreach ($reporting in 0.2, 0.5) {
        New-TagModel -FishingMortality 0.3 -NaturalMortality 0.2 -ReportingRate $reporting |
            New-TagScenario -Tagged $tags -Years 5 -Name "$tags tags, reporting rate $reporting"
    }
}

$scenario = $grid[[Math]::Floor($Task / $Slices)]
$first = 1 + ($Task % $Slices) * $Replicates

# The file gets its name only when it is whole, so a task that is killed leaves nothing to be joined.
$file = Join-Path (New-Item -ItemType Directory -Path $Folder -Force) ('task-{0:000}' -f $Task)
$scenario |
    Invoke-TagSimulation -Raw -Seed 1 -FirstReplicate $first -Replicates $Replicates -ThrottleLimit $ThrottleLimit |
    Export-Csv -LiteralPath "$file.part"
Move-Item -LiteralPath "$file.part" -Destination "$file.csv" -Force
