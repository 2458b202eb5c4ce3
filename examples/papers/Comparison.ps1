# Shared by the scripts in this folder: sets one of our figures beside a published one.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/../Import-TagPS.ps1"

Update-TypeData -TypeName PublishedFigure -DefaultDisplayPropertySet Figure, Published, Ours, Agrees -Force

# Two figures agree when they lie within four Monte Carlo standard errors, plus the rounding of the printed one.
function New-Comparison {
    param([string] $Figure, [string] $Published, [double] $Ours, [double] $MonteCarloError, [string] $Note)

    $decimals = ($Published -replace '^[^.]*\.?').Length
    $allowed = 4 * $MonteCarloError + 0.5 * [Math]::Pow(10, -$decimals)
    [pscustomobject]@{
        PSTypeName = 'PublishedFigure'
        Figure     = $Figure
        Published  = $Published
        Ours       = $Ours.ToString("F$($decimals + 1)", [cultureinfo]::InvariantCulture)
        Allowed    = $allowed
        Agrees     = [Math]::Abs($Ours - [double]$Published) -le $allowed
        Note       = $Note
    }
}

# The error of the difference between two runs' means, and between their standard deviations.
function Get-MeanError([double] $Deviation, [int] $Theirs, [int] $Ours) {
    $Deviation * [Math]::Sqrt(1 / $Theirs + 1 / $Ours)
}

function Get-SpreadError([double] $Deviation, [int] $Theirs, [int] $Ours) {
    (Get-MeanError $Deviation $Theirs $Ours) / [Math]::Sqrt(2)
}
