# Three made-up fish: their files, their records and the matrix that they make.
'Tag #,RelDate,Sex,Fork length,Region', '001,1/25/20,F,410,Dock', '002,1/25/20,M,388,Dock', '003,2/3/21,F,402,Pier' |
    Set-Content "$TestDrive/releases.csv"
'TagNum,Date of catch,Region,Fork length', '001,2021-06-01,Bay,455', '003,2021-08-09,Sea,420' |
    Set-Content "$TestDrive/returns.csv"
$Records = Import-TagRecord "$TestDrive/releases.csv" -RecoveryPath "$TestDrive/returns.csv"
$Expected = New-RecoveryMatrix 2, 1 (0, 1), 1 -FirstYear 2020
