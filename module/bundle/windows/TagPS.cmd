@echo off
rem With no arguments, opens a prompt with TagPS loaded. Otherwise it takes pwsh's arguments, and gives its exit code.
rem Its settings end with it. It has no blocks in brackets, which a folder such as "TagPS (1)" would break.
setlocal EnableExtensions DisableDelayedExpansion
if not exist "%~dp0pwsh\pwsh.exe" goto not_unpacked

set "DOTNET_ROOT_X64=%~dp0dotnet"
if not "%DOTNET_ROOT_X64:;=%"=="%DOTNET_ROOT_X64%" goto semicolon
set "POWERSHELL_TELEMETRY_OPTOUT=1"
set "POWERSHELL_UPDATECHECK=Off"

rem PowerShell would put the user's own modules first, where there may be another TagPS. It does not move those listed.
set "PSModulePath=%USERPROFILE%\Documents\PowerShell\Modules;%ProgramFiles%\PowerShell\Modules;%PSModulePath%"
set "PSModulePath=%~dp0pwsh\Modules;%PSModulePath%"

rem Bypass lets scripts run that Windows has marked as downloaded. It holds for this process only.
if "%~1"=="" goto prompt
"%~dp0pwsh\pwsh.exe" -ExecutionPolicy Bypass %*
exit /b %ERRORLEVEL%

:prompt
rem A group policy outranks Bypass, and may refuse the script. A command is no script, and so can still say why.
set "TAGPS_BLOCKED=This computer's policy blocks the scripts of TagPS. Right-click the ZIP, choose Properties,"
set "TAGPS_BLOCKED=%TAGPS_BLOCKED% tick Unblock, and extract it again."
set "TAGPS_BLOCKED=%TAGPS_BLOCKED% If that does not help, show docs\install.html to your administrator."
set "TAGPS_START=try { . (Join-Path $PSHOME Start-TagPS.ps1) }"
set "TAGPS_START=%TAGPS_START% catch [Management.Automation.PSSecurityException] { Write-Warning $env:TAGPS_BLOCKED }"
"%~dp0pwsh\pwsh.exe" -ExecutionPolicy Bypass -NoLogo -NoExit -Command "%TAGPS_START%"
set "TAGPS_EXIT=%ERRORLEVEL%"
rem After a double click, the window would close before anyone could read what went wrong.
if not "%TAGPS_EXIT%"=="0" pause
exit /b %TAGPS_EXIT%

:semicolon
rem .NET separates the paths of its libraries with semicolons.
echo TagPS cannot start from a folder with a semicolon in its path. Rename that folder, or move TagPS. 1>&2
goto failed

:not_unpacked
echo TagPS cannot start from inside the ZIP, or apart from its folder. 1>&2
echo Right-click the ZIP, choose Extract All, and open TagPS.cmd in the folder that you get. 1>&2

:failed
if "%~1"=="" pause
exit /b 1
