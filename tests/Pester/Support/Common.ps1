$Root = Convert-Path -LiteralPath "$PSScriptRoot/../../.."
$Manifest = Join-Path $Root 'out/TagPS/TagPS.psd1'
$Data = Join-Path $Root 'tests/data/reference/data'
Import-Module $Manifest
$Trout = Import-RecoveryMatrix "$Data/lake-trout-5-years.csv"
$Published = @{ ReportingRate = 0.18; Season = 0, 1 }

function Assert-Near($Expected, $Tolerance, [Parameter(ValueFromPipeline)] $Actual) {
    $Actual | Should -Not -BeNullOrEmpty
    [Math]::Abs($Actual - $Expected) | Should -BeLessOrEqual $Tolerance -Because "$Actual should be near $Expected"
}

function Assert-Covers($Truth, [Parameter(ValueFromPipeline)] $Row) {
    $Row.Estimate | Assert-Near $Truth (3 * $Row.StandardError)
}

function Assert-Refused($Id, $Message = '*', [Parameter(ValueFromPipeline)] $Action) {
    { $ErrorActionPreference = 'Stop'; & $Action } | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
}

function Invoke-NewProcess($Script) {
    $file = Join-Path $TestDrive "$(New-Guid).ps1"
    Set-Content -LiteralPath $file -Value "`$ErrorActionPreference = 'Stop'; $Script"
    & "$Root/module/build/Invoke-Pwsh.ps1" '-File', $file
}

function Get-Screen([Parameter(ValueFromPipeline)] $Item) {
    @($input) | Out-String -Width 80 -Stream | ForEach-Object { $_ -replace '\e\[[0-9;]*m' -split '\r?\n' }
}

# Presses Ctrl+C on work that would not end for hours, and gives the state in which it was left.
function Stop-LongWork($Script) {
    $shell = [powershell]::Create().AddScript("Import-Module '$Manifest'; $Script")
    $null = $shell.BeginInvoke()
    while (-not ($shell.Streams.Progress |
        Where-Object StatusDescription -Like '*% done') -and $shell.InvocationStateInfo.State -in 'NotStarted',
            'Running') {
        Start-Sleep -Milliseconds 50
    }
    $shell.Stop()
    $shell.InvocationStateInfo.State
}
