# The Cayuga Lake trout analysis of Hoenig et al. (1998b): five years of tagging, a reporting rate of 18%,
# and fishing in the second half of each year. The season 0, 1 is the effort in the first half and in the second.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Import-TagPS.ps1"

function Show-Part([string] $Heading, [object] $Result) {
    $text = ($Result | Out-String) -replace '(\r?\n){3,}', '$1$1'
    '', "== $Heading", $text.Trim("`r", "`n")
}

$trout = Get-TagExample LakeTrout | Select-RecoveryMatrix -ToYear 1964
$fits = $trout | Invoke-TagModelFit -Model Mixed, NonMixed -ReportingRate 0.18 -Season 0, 1

Show-Part 'The counts' $trout
Show-Part 'New tags mix at once. Published: log-likelihood -2101.1, M 0.11' $fits[0]
Show-Part 'New tags take a year to mix. Published: log-likelihood -2100.3, M 0.11' $fits[1]
Show-Part 'Which model do the data support?' ($fits | Compare-TagModel)
Show-Part 'Have the new tags mixed? A small P-value would say no.' ($fits | Test-TagMixing)
