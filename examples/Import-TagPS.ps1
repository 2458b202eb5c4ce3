# Loads the module for the examples: the one built in this checkout, the one in this bundle, or else the installed one.
$places = "$PSScriptRoot/../out/TagPS/TagPS.psd1", "$PSHOME/Modules/TagPS/TagPS.psd1"
$nearby = $places | Where-Object { Test-Path -LiteralPath $_ } | Select-Object -First 1
Import-Module ($nearby ?? 'TagPS')
