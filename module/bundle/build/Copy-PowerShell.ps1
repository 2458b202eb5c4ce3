# Lays out PowerShell and its .NET runtime for one system, with nothing in them that may not be redistributed.
param(
    [Parameter(Mandatory)] [ValidateSet('windows', 'linux')] [string] $System,
    [Parameter(Mandatory)] [hashtable] $Packages,
    [Parameter(Mandatory)] [string] $RuntimeVersion,
    [Parameter(Mandatory)] [string] $Bundle
)

$ErrorActionPreference = 'Stop'
$builds = Join-Path $Packages.PowerShell 'tools/net10.0/any'
$pwsh = Join-Path $Bundle 'pwsh'

function Copy-Content([string] $From, [string] $To) {
    $null = New-Item -ItemType Directory -Path $To -Force
    Get-ChildItem -LiteralPath $From -Force | Copy-Item -Destination $To -Recurse -Force
}

function Remove-Matching([string] $Folder, [string[]] $Pattern) {
    foreach ($each in $Pattern) {
        Get-ChildItem -LiteralPath $Folder | Where-Object Name -Like $each | Remove-Item -Recurse -Force
    }
}

# The runtime lies where PowerShell's own program looks for it, once the launcher has named this folder.
function Copy-Runtime([string] $Package, [string] $Platform, [string] $Resolver) {
    $shared = Join-Path $Bundle 'dotnet/shared/Microsoft.NETCore.App' $RuntimeVersion
    Copy-Content (Join-Path $Package "runtimes/$Platform/lib/net10.0") $shared
    Copy-Content (Join-Path $Package "runtimes/$Platform/native") $shared
    $resolvers = New-Item -ItemType Directory -Path (Join-Path $Bundle 'dotnet/host/fxr' $RuntimeVersion) -Force
    Move-Item -LiteralPath (Join-Path $shared $Resolver) -Destination $resolvers

    # These serve debuggers only. DiaSymReader is also under terms of its own.
    Remove-Matching $shared 'Microsoft.DiaSymReader.Native.*', 'createdump*', '*mscordaccore*', '*mscordbi*'
}

# Without a list of dependencies, .NET takes every library from beside the program. So those for this platform go there.
function Merge-Platform([string[]] $Platform) {
    foreach ($each in $Platform) {
        Get-ChildItem -LiteralPath (Join-Path $pwsh 'runtimes' $each) -Recurse -File |
            Where-Object Extension -In '.dll', '.so' |
            Copy-Item -Destination $pwsh -Force
    }
    Remove-Matching $pwsh 'runtimes', 'pwsh.deps.json', 'Microsoft.PowerShell.GlobalTool.Shim.*'
}

# The desktop runtime would add 35 MB, for the windows of Out-GridView. PowerShell needs only some of its libraries:
# those that its build for Linux brings itself.
function Remove-DesktopRuntime {
    $desktop = Join-Path $Packages.DesktopRuntime 'runtimes/win-x64/lib/net10.0'
    foreach ($library in Get-ChildItem -LiteralPath (Join-Path $builds 'unix') -Filter '*.dll') {
        if (-not (Test-Path -LiteralPath (Join-Path $builds 'win' $library.Name))) {
            Copy-Item -LiteralPath (Join-Path $desktop $library.Name) -Destination $pwsh
        }
    }
    Remove-Matching $pwsh 'Microsoft.PowerShell.GraphicalHost.*'

    $path = Join-Path $pwsh 'pwsh.runtimeconfig.json'
    $settings = Get-Content -LiteralPath $path -Raw | ConvertFrom-Json
    $options = $settings.runtimeOptions
    $options.frameworks = @($options.frameworks | Where-Object name -NE 'Microsoft.WindowsDesktop.App')
    $settings | ConvertTo-Json -Depth 5 | Set-Content -LiteralPath $path
}

# The licence of the three libraries of Microsoft.Management.Infrastructure for Windows forbids passing them on.
# PowerShell cannot start without one of that name, so it gets the MIT one of its build for Linux.
function Remove-Undistributable {
    Remove-Matching $pwsh 'microsoft.management.infrastructure.dll', 'microsoft.management.infrastructure.native*'
    $standIn = Join-Path $builds 'win/runtimes/unix/lib/netstandard1.6/Microsoft.Management.Infrastructure.dll'
    Copy-Item -LiteralPath $standIn -Destination $pwsh
}

if ($System -eq 'windows') {
    Copy-Runtime $Packages.WindowsRuntime 'win-x64' 'hostfxr.dll'
    Copy-Content (Join-Path $builds 'win') $pwsh
    Merge-Platform 'win', 'win-x64'
    Remove-DesktopRuntime
    Remove-Undistributable

    # What these do is to install things and change the registry.
    Remove-Matching $pwsh 'Install*.ps1', 'Register*.ps1', 'PowerShellCoreExecutionPolicy.*', 'pwrshplugin.*', 'preview'
}
else {
    Copy-Runtime $Packages.LinuxRuntime 'linux-x64' 'libhostfxr.so'
    Copy-Content (Join-Path $builds 'unix') $pwsh
    Merge-Platform 'unix', 'linux', 'linux-x64'
}
