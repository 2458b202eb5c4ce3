# Copies a built module to the folder from which PowerShell loads the current user's modules.
param([Parameter(Mandatory)] [string] $Module)

$ErrorActionPreference = 'Stop'
if ($IsWindows) {
    $modules = Join-Path ([Environment]::GetFolderPath('MyDocuments')) 'PowerShell/Modules'
}
else {
    $dataHome = $env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : (Join-Path $HOME '.local/share')
    $modules = Join-Path $dataHome 'powershell/Modules'
}
$version = (Import-PowerShellDataFile -LiteralPath (Join-Path $Module 'TagPS.psd1')).ModuleVersion
$folder = New-Item -ItemType Directory -Path (Join-Path $modules 'TagPS') -Force
$target = Join-Path $folder $version

# The copy is made under another name first, so that a failure leaves an installed version whole.
$new = Join-Path $folder "new-$PID"
Copy-Item -LiteralPath $Module -Destination $new -Recurse
& (Join-Path $PSScriptRoot 'Move-IntoPlace.ps1') $new $target
Write-Host "Installed TagPS $version in $target"
