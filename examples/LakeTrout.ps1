# The Cayuga Lake trout analysis of Hoenig et al. (1998b): five years of tagging, a reporting rate of 18%,
# and fishing in the second half of each year.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Import-TagPS.ps1"

$trout = Get-TagExample LakeTrout | Select-RecoveryMatrix -ToYear 1964
$trout | Out-String

$fits = $trout | Invoke-TagModelFit -Model Mixed, NonMixed -ReportingRate 0.18 -Season 0, 1
$fits | Out-String
'Published (table 4): Mixed    log-likelihood -2101.1, M 0.11, chi-square 8.13 on 9 df'
'                     NonMixed log-likelihood -2100.3, M 0.11, chi-square 6.54 on 5 df'

$fits | Compare-TagModel | Out-String

'Have the new tags mixed? A small P-value would say no.'
$fits | Test-TagMixing | Out-String
