# Runs a new process of the PowerShell that is running now, whether that is an installed pwsh or the .NET tool.
param([Parameter(Mandatory)] [string[]] $ArgumentList)

$program = [Environment]::ProcessPath
$isTool = [IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet'
$prefix = @(if ($isTool) { Join-Path $PSHOME 'pwsh.dll' })
& $program @prefix -NoProfile -NonInteractive @ArgumentList
