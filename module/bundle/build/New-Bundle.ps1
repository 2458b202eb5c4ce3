# Makes TagPS-win-x64.zip and TagPS-linux-x64.tar.gz, each with PowerShell, its runtime and the module.
param(
    [Parameter(Mandatory)] [string] $Module,
    [Parameter(Mandatory)] [string] $Destination,
    [Parameter(Mandatory)] [string] $Workspace
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
$source = Split-Path $PSScriptRoot
$checkout = Split-Path (Split-Path $source)
$pinned = Import-PowerShellDataFile -LiteralPath (Join-Path $source 'Packages.psd1')
$mostZipBytes = 100e6

function Set-Executable([string] $Path) {
    chmod a+x $Path
}

# The example in C# is left out, since it builds only in a checkout.
function Copy-Examples([string] $Bundle) {
    $folder = New-Item -ItemType Directory -Path (Join-Path $Bundle 'examples')
    Get-ChildItem -LiteralPath (Join-Path $checkout 'examples') |
        Where-Object Name -NE 'csharp' |
        Copy-Item -Destination $folder -Recurse
}

function Copy-Licences([string] $System, [string] $Bundle) {
    $runtime = $System -eq 'windows' ? $packages.WindowsRuntime : $packages.LinuxRuntime
    $licences = [ordered]@{
        'README.txt'             = Join-Path $source 'licences.txt'
        'TagPS-notices.txt'      = Join-Path $Module 'THIRD-PARTY-NOTICES.txt'
        'PowerShell-licence.txt' = Join-Path $Bundle 'pwsh/LICENSE.txt'
        'PowerShell-notices.txt' = Join-Path $Bundle 'pwsh/ThirdPartyNotices.txt'
        'dotnet-licence.txt'     = Join-Path $runtime 'LICENSE.TXT'
        'dotnet-notices.txt'     = Join-Path $runtime 'THIRD-PARTY-NOTICES.TXT'
    }
    if ($System -eq 'windows') {
        $licences['dotnet-desktop-licence.txt'] = Join-Path $packages.DesktopRuntime 'LICENSE'
        $licences['dotnet-library-licence.txt'] = Join-Path $packages.LibraryLicence 'dotnet_library_license.txt'
    }
    $folder = New-Item -ItemType Directory -Path (Join-Path $Bundle 'licences')
    foreach ($name in $licences.Keys) {
        Copy-Item -LiteralPath $licences[$name] -Destination (Join-Path $folder $name)
    }
}

function New-BundleFolder([string] $System) {
    $parent = Join-Path $Workspace $System
    if (Test-Path -LiteralPath $parent) { Remove-Item -LiteralPath $parent -Recurse -Force }
    $bundle = (New-Item -ItemType Directory -Path (Join-Path $parent 'TagPS')).FullName

    & (Join-Path $PSScriptRoot 'Copy-PowerShell.ps1') $System $packages $pinned.LinuxRuntime.Version $bundle
    Copy-Item -LiteralPath $Module -Destination (Join-Path $bundle 'pwsh/Modules') -Recurse
    & (Join-Path $PSScriptRoot 'Invoke-ReadyToRun.ps1') $System $compiler $bundle (Join-Path $Workspace 'compiled')

    Get-ChildItem -LiteralPath (Join-Path $source $System) | Copy-Item -Destination $bundle
    Copy-Item -LiteralPath (Join-Path $source 'Start-TagPS.ps1') -Destination (Join-Path $bundle 'pwsh')
    & (Join-Path $PSScriptRoot 'ConvertTo-Manual.ps1') $checkout $bundle
    Copy-Examples $bundle
    Copy-Licences $System $bundle
    $bundle
}

function Write-Zip([string] $Bundle, [string] $Path) {
    [IO.Compression.ZipFile]::CreateFromDirectory($Bundle, $Path, 'Optimal', $true)
    $size = (Get-Item -LiteralPath $Path).Length
    if ($size -ge $mostZipBytes) { throw "The ZIP has $size bytes, and must stay under 100 MB." }
}

# Whoever built it, everyone may read what is unpacked, and nobody's name is in it.
function Write-Tar([string] $Bundle, [string] $Path) {
    Set-Executable (Join-Path $Bundle 'tagps')
    Set-Executable (Join-Path $Bundle 'pwsh/pwsh')
    $ownership = '--owner=0', '--group=0', '--numeric-owner', '--mode=u+rwX,go+rX,go-w'
    tar --create --gzip --file $Path @ownership --directory (Split-Path $Bundle) TagPS
}

$packages = & (Join-Path $PSScriptRoot 'Get-Package.ps1') $pinned (Join-Path $Workspace 'packages')
$compiler = Join-Path $packages.Compiler 'tools/crossgen2'
Set-Executable $compiler

$staging = Join-Path $Workspace 'bundles'
if (Test-Path -LiteralPath $staging) { Remove-Item -LiteralPath $staging -Recurse -Force }
$null = New-Item -ItemType Directory -Path $staging
Write-Zip (New-BundleFolder 'windows') (Join-Path $staging 'TagPS-win-x64.zip')
Write-Tar (New-BundleFolder 'linux') (Join-Path $staging 'TagPS-linux-x64.tar.gz')

# In the form that sha256sum --check reads.
$sums = Get-ChildItem -LiteralPath $staging | ForEach-Object {
    "$((Get-FileHash -LiteralPath $_).Hash.ToLowerInvariant())  $($_.Name)"
}
Set-Content -LiteralPath (Join-Path $staging 'SHA256SUMS') -Value $sums
& (Join-Path $source '../build/Move-IntoPlace.ps1') $staging $Destination
