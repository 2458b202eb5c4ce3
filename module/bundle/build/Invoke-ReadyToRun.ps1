# Compiles a bundle's libraries ahead of time, in place. Otherwise every start would compile them again as it runs.
param(
    [Parameter(Mandatory)] [ValidateSet('windows', 'linux')] [string] $System,
    [Parameter(Mandatory)] [string] $Compiler,
    [Parameter(Mandatory)] [string] $Bundle,
    [Parameter(Mandatory)] [string] $Cache
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
$pwsh = Join-Path $Bundle 'pwsh'
$module = Join-Path $pwsh 'Modules/TagPS/lib'
$runtime = (Get-ChildItem -LiteralPath (Join-Path $Bundle 'dotnet/shared/Microsoft.NETCore.App')).FullName

# PowerShell's package is not precompiled, as its installers are. These are the libraries that every job runs.
$ofPowerShell = @(
    'pwsh.dll'
    'System.Management.Automation.dll'
    'Microsoft.PowerShell.ConsoleHost.dll'
    'Microsoft.PowerShell.Commands.Management.dll'
    'Microsoft.PowerShell.Commands.Utility.dll'
)

function Get-Hash([string] $Path) { (Get-FileHash -LiteralPath $Path).Hash }

# Only the library's own code is compiled into it, so it needs compiling again only when it or the compiler changes.
function Get-Compiled([IO.FileInfo] $Library, [string[]] $References) {
    $compiled = Join-Path $Cache "$System-$compilerHash-$(Get-Hash $Library)" $Library.Name
    if (-not (Test-Path -LiteralPath $compiled)) {
        $unfinished = Join-Path $Cache 'unfinished' $Library.Name
        $arguments = @($Library.FullName, '--out', $unfinished, '--optimize', '--targetos', $System)
        $arguments += '--targetarch', 'x64'
        # Joined to the option, a pattern reaches the compiler without PowerShell expanding it.
        $arguments += $References | ForEach-Object { "--reference:$_" }
        $null = New-Item -ItemType Directory -Path (Split-Path $unfinished), (Split-Path $compiled) -Force
        & $Compiler @arguments | Write-Verbose
        Move-Item -LiteralPath $unfinished -Destination $compiled
    }
    [pscustomobject]@{ From = $compiled; To = $Library.FullName }
}

$compilerHash = (Get-Hash $Compiler).Substring(0, 8)
$moduleReferences = "$module/*.dll", "$runtime/*.dll", "$pwsh/System.Management.Automation.dll"
$all = @(
    Get-ChildItem -LiteralPath $module -Filter '*.dll' | ForEach-Object { Get-Compiled $_ $moduleReferences }
    $ofPowerShell | ForEach-Object { Get-Compiled (Join-Path $pwsh $_) "$runtime/*.dll", "$pwsh/*.dll" }
)
$all | ForEach-Object { Copy-Item -LiteralPath $_.From -Destination $_.To -Force }
