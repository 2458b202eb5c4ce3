# Simulated studies that invite a misleading answer.
# The right values are closed forms, or come from a separate implementation.
$Folder = Join-Path $Root 'tests/data/misleading'
$PSDefaultParameterValues = @{ '*:WarningAction' = 'SilentlyContinue' }

function Get-Study($Name) { Import-RecoveryMatrix "$Folder/$Name.csv" }

function Get-Row($Name, [Parameter(ValueFromPipeline)] $Fit) { $Fit | Get-TagEstimate -Parameter $Name }

function Get-Warned([Parameter(ValueFromPipeline)] $Result) { $Result.Warnings -join "`n" }
