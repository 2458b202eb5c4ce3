# Loads the module for the examples: the one built in this checkout if there is one, and otherwise the installed one.
$built = Join-Path $PSScriptRoot '../out/TagPS/TagPS.psd1'
Import-Module ((Test-Path -LiteralPath $built) ? $built : 'TagPS')
