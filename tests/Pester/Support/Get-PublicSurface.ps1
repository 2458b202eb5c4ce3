# Lists what scripts and programs can depend on: cmdlet parameters, and the library's public types and members.
$library = [TagPS.Data.RecoveryMatrix].Assembly
$surface = @(
    foreach ($command in Get-Command -Module TagPS) {
        $command.ImplementingType.GetProperties().Name |
            Where-Object { $command.Parameters.ContainsKey($_) } |
            ForEach-Object { "$($command.Name) -$_" }
    }
    foreach ($type in $library.GetExportedTypes()) {
        $type.GetMembers('Public, Instance, Static, DeclaredOnly') |
            Where-Object { $_.Name -notmatch '^(get_|op_(Ine|E)quality|<Clone>|Equals|GetHashCode|ToString|value__)' } |
            ForEach-Object { "$($type.Name): $_" -replace '(System|TagPS)(\.\w+)*\.(?=\w)' -replace '`\d' }
    }
)
$surface | Sort-Object -Culture '' -CaseSensitive
