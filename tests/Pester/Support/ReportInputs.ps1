# A result of each kind, under a name that must be shown as text, and their report.
$Hostile = '<script>document.title="run"</script><img src=x> & S_{1}'
$Fits = Get-TagExample LakeTroutUnmixed | Invoke-TagModelFit Mixed, NonMixed @Published -Name $Hostile
$Inputs = @{
    Fits       = $Fits
    Ages       = Get-TagExample SimulatedAges | Invoke-TagModelFit -ReportingRate 0.5 -FullyRecruitedAge 4
    Regions    = Get-TagExample StripedBass711 |
        Test-TagMixing -MergeRegion @{ $Hostile = 'Chesapeake Bay' } -WarningAction Ignore
    Windows    = Get-TagExample LakeTrout | Invoke-TagModelFit -Window 8 -WarningAction Ignore
    Simulation = $Fits[1] | New-TagScenario -Name $Hostile | Invoke-TagSimulation Mixed, NonMixed -Replicates 50
}
$Report = $Inputs.Fits, $Inputs.Regions, $Inputs.Windows, $Inputs.Simulation |
    Export-TagReport "$TestDrive/report.html" -Title $Hostile -PassThru
