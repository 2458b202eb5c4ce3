# Joins the rows that the tasks wrote, and shows how well each scenario estimates M.
param([string] $Folder = 'results')

$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/../Import-TagPS.ps1"

Get-ChildItem -LiteralPath $Folder -Filter '*.csv' | Import-Csv | Measure-TagSimulation |
    Where-Object Parameter -EQ NaturalMortality |
    Select-Object Scenario, Replicates, PercentBias, RelativeSE
