# The makers' own packages from which the bundles are made. The build refuses one whose SHA-256 is not as given here.
@{
    PowerShell     = @{
        Id      = 'PowerShell'
        Version = '7.6.10'
        Sha256  = '6fc8d6b4c21aa4f4d18e377aad024ab0e9ce745eaf7e2c27eddd83f346f8503d'
    }
    WindowsRuntime = @{
        Id      = 'Microsoft.NETCore.App.Runtime.win-x64'
        Version = '10.0.12'
        Sha256  = '0f63dee7ca4383cb16848966f81e439399e2058e1671ebe27e5eaf4b200e8691'
    }
    LinuxRuntime   = @{
        Id      = 'Microsoft.NETCore.App.Runtime.linux-x64'
        Version = '10.0.12'
        Sha256  = '8869e2fb974bc810ffe40b8fb8e18b7ffb1d1a03e52a094c804668c4d793b1ae'
    }
    # PowerShell for Windows needs a few of its libraries, but not its windows.
    DesktopRuntime = @{
        Id      = 'Microsoft.WindowsDesktop.App.Runtime.win-x64'
        Version = '10.0.12'
        Sha256  = '68bce56d2402969d82ac77fbd2b2a54f55fda86ea060366e6ddb832353dab80a'
    }
    # Only for the text of the .NET Library License, which covers some of the runtime's files for Windows.
    LibraryLicence = @{
        Id      = 'Microsoft.NETCore.Platforms'
        Version = '1.1.0'
        Sha256  = '15e338d24b5c39b4099389cc612841eb51ff13c07bb4829f97d39b27420e7023'
    }
    # It runs on Linux, and compiles for both systems. None of it goes into a bundle.
    Compiler       = @{
        Id      = 'Microsoft.NETCore.App.Crossgen2.linux-x64'
        Version = '10.0.12'
        Sha256  = '1c9527057c5db49d87a5ae38d092dc302d6f1ff8aea6a03755d5fe0e067f33db'
    }
}
