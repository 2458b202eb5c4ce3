# Fetches pinned packages through NuGet, checks each against its SHA-256, and unpacks the very file that was checked.
# Gives the folder of each, by its name in the list.
param([Parameter(Mandatory)] [hashtable] $Pinned, [Parameter(Mandatory)] [string] $Folder)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true

$downloads = $Pinned.Values | ForEach-Object { "<PackageDownload Include='$($_.Id)' Version='[$($_.Version)]' />" }
$project = New-Item -Path (Join-Path $Folder 'download/download.csproj') -Force -Value @"
<Project Sdk='Microsoft.NET.Sdk'>
  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
  <ItemGroup>$downloads</ItemGroup>
</Project>
"@
dotnet restore $project --verbosity quiet | Out-Host
$cache = dotnet msbuild $project -getProperty:NuGetPackageRoot

$folders = @{}
foreach ($name in $Pinned.Keys) {
    $package = $Pinned[$name]
    $id = $package.Id.ToLowerInvariant()
    $file = Join-Path $cache $id $package.Version "$id.$($package.Version).nupkg"
    $found = (Get-FileHash -LiteralPath $file -Algorithm SHA256).Hash
    if ($found -ne $package.Sha256) {
        throw "$file has the SHA-256 $found, and not the $($package.Sha256) that is pinned. " +
            'Delete its folder, so that it is fetched again. If it still differs, do not use it.'
    }

    $folders[$name] = Join-Path $Folder $name
    if (Test-Path -LiteralPath $folders[$name]) { Remove-Item -LiteralPath $folders[$name] -Recurse -Force }
    [IO.Compression.ZipFile]::ExtractToDirectory($file, $folders[$name])
}
$folders
