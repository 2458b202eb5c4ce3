# Writes the help of a built module twice: as MAML for Get-Help, and as the reference page of the manual.
param([Parameter(Mandatory)] [string] $Module, [Parameter(Mandatory)] [string] $Page)

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $Module 'TagPS.psd1')
$topics = & "$PSScriptRoot/Read-Help.ps1"

$maml = & "$PSScriptRoot/ConvertTo-Maml.ps1" $topics
$maml.Save((Join-Path $Module 'en-US/TagPS.dll-Help.xml'))

$lines = & "$PSScriptRoot/ConvertTo-ReferencePage.ps1" $topics
[IO.File]::WriteAllText($Page, ($lines -join "`n").TrimEnd() + "`n")
