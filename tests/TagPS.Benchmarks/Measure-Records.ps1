# Times simulated tag records from CSV to a matrix, each in a new process, beside Import-Csv alone.
param([int[]] $Millions = (1, 10))

$ErrorActionPreference = 'Stop'
$manifest = Resolve-Path "$PSScriptRoot/../../out/TagPS/TagPS.psd1"
$pwsh = Resolve-Path "$PSScriptRoot/../../module/build/Invoke-Pwsh.ps1"
Add-Type @'
public static class SimulatedRecords
{
    public static void Write(string path, int count)
    {
        var random = new System.Random(1);
        using var writer = new System.IO.StreamWriter(path);
        writer.WriteLine("TagId,ReleaseDate,RecoveryDate,Fate,Region,Sex,Length");
        for (var i = 0; i < count; i++)
        {
            var released = new System.DateTime(1995, 1, 1).AddDays(random.Next(7000));
            var returned = random.Next(5) == 0
                ? $"{released.AddDays(random.Next(1500)):M'/'d'/'yyyy},{"KR"[random.Next(2)]},Area {random.Next(6)}"
                : ",,";
            var sex = "FM"[random.Next(2)];
            var length = random.Next(300, 900);
            writer.WriteLine($"T{i:00000000},{released:yyyy-MM-dd},{returned},{sex},{length}");
        }
    }
}
'@

function Measure-Process([int] $Records, [string] $Task, [string] $Command) {
    $script = "Import-Module '$manifest'
        [long](Measure-Command { $Command }).TotalMilliseconds
        (Get-Process -Id `$PID).PeakWorkingSet64"
    $milliseconds, $bytes = & $pwsh '-Command', $script
    [pscustomobject]@{
        Millions = $Records / 1000000
        Task     = $Task
        Seconds  = [long]$milliseconds / 1000
        PeakMB   = [long]$bytes -shr 20
    }
}

$file = New-TemporaryFile
try {
    foreach ($records in $Millions | ForEach-Object { $_ * 1000000 }) {
        [SimulatedRecords]::Write($file, $records)
        # The tasks take turns, so that a busy spell of the machine falls on all of them. The median run is shown.
        $runs = foreach ($turn in 1..($records -eq 1000000 ? 5 : 1)) {
            Measure-Process $records 'CSV to matrix, with -Path' "ConvertTo-RecoveryMatrix -Path '$file'"
            if ($records -eq 1000000 -and $turn -eq 1) {
                Measure-Process $records 'CSV to matrix, piped' "Import-TagRecord '$file' | ConvertTo-RecoveryMatrix"
            }
            if ($records -eq 1000000) {
                Measure-Process $records 'Import-Csv, rows thrown away' "Import-Csv '$file' | Out-Null"
            }
            if ($records -eq 1000000 -and $turn -eq 1) {
                Measure-Process $records 'Import-Csv, rows kept' "`$rows = Import-Csv '$file'"
            }
        }
        $runs | Group-Object Task | ForEach-Object { @($_.Group | Sort-Object Seconds)[$_.Count -shr 1] }
    }
}
finally { Remove-Item -LiteralPath $file }
