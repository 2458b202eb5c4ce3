# Puts a finished folder in the place of another. The old one is moved aside whole before anything is deleted,
# because Windows will not delete the files of a module that some PowerShell has loaded.
param([Parameter(Mandatory)] [string] $Folder, [Parameter(Mandatory)] [string] $Destination)

$ErrorActionPreference = 'Stop'
$parent = Split-Path $Destination
$old = Join-Path $parent ".old-$(New-Guid)"
try {
    if (Test-Path -LiteralPath $Destination) { [IO.Directory]::Move($Destination, $old) }
}
catch {
    Remove-Item -LiteralPath $Folder -Recurse -Force
    throw "$Destination is in use, and was left as it is. Close every PowerShell that has loaded TagPS, and try again."
}
[IO.Directory]::Move($Folder, $Destination)
Get-ChildItem -LiteralPath $parent -Filter '.old-*' -Force | Remove-Item -Recurse -Force -ErrorAction Ignore
