# What a bundle's launcher runs before it shows the prompt. It leaves no variables behind.
Import-Module (Join-Path $PSHOME 'Modules/TagPS/TagPS.psd1') -ErrorAction Stop

# A double click starts in the bundle's folder, or from a network path in that of Windows. Results belong in neither.
if ($IsWindows -and $PWD.ProviderPath -in (Split-Path $PSHOME), $env:SystemRoot) {
    [Environment]::GetFolderPath('MyDocuments') | Where-Object { $_ } | ForEach-Object { Set-Location -LiteralPath $_ }
}

Write-Host 'TagPS is ready. For a tour, type:  Get-Help about_TagPS'
Write-Host 'A first fit:  Get-TagExample LakeTrout | Invoke-TagModelFit -ReportingRate 0.18'
Write-Host 'For the manual and its tutorial, open Manual.html in the TagPS folder.'
