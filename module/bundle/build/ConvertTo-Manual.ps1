# Writes README.md as Manual.html, and each page of docs/ beside it, as pages that open by a double click.
param([Parameter(Mandatory)] [string] $Checkout, [Parameter(Mandatory)] [string] $Bundle)

$ErrorActionPreference = 'Stop'
Add-Type -LiteralPath (Join-Path $PSHOME 'Markdig.Signed.dll')
$builder = [Markdig.MarkdownPipelineBuilder]::new()
$null = [Markdig.MarkdownExtensions]::UsePipeTables($builder)
$null = [Markdig.MarkdownExtensions]::UseAutoIdentifiers($builder, 'GitHub')
$pipeline = $builder.Build()
$style = Get-Content -LiteralPath (Join-Path $PSScriptRoot '../manual.css') -Raw

function Get-PageName([string] $Markdown) { $Markdown -replace 'README\.md$', 'Manual.md' -replace '\.md$', '.html' }

function Write-Page([string] $Page) {
    $markdown = Get-Content -LiteralPath (Join-Path $Checkout $Page) -Raw
    $title = [Net.WebUtility]::HtmlEncode(($markdown -split '\n', 2)[0].TrimStart('# '))
    $body = [Markdig.Markdown]::ToHtml($markdown, $pipeline) -replace '(?<=<a href=")[^":#]+\.md', {
        Get-PageName $_.Value
    }
    $isContents = $Page -eq 'README.md'
    $navigation = $isContents ? '' : '<nav><a href="../Manual.html#manual">TagPS manual</a></nav>'
    Set-Content -LiteralPath (Join-Path $Bundle (Get-PageName $Page)) -Value @"
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>$title</title>
<style>
$style</style>
</head>
<body>
$navigation
$body</body>
</html>
"@
}

$docs = New-Item -ItemType Directory -Path (Join-Path $Bundle 'docs')
Write-Page 'README.md'
foreach ($file in Get-ChildItem -LiteralPath (Join-Path $Checkout 'docs')) {
    if ($file.Extension -eq '.md') { Write-Page "docs/$($file.Name)" }
    else { Copy-Item -LiteralPath $file -Destination $docs }
}
