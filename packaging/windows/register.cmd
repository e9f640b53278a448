@echo off
rem Open .pals files with PALS, for this user. "register.cmd --remove" undoes that.
set "classes=HKCU\Software\Classes"
if "%~1"=="--remove" (
    reg delete "%classes%\.pals" /f
    reg delete "%classes%\PALS.Project" /f
    exit /b
)
reg add "%classes%\.pals" /ve /d "PALS.Project" /f
reg add "%classes%\PALS.Project" /ve /d "PALS project" /f
reg add "%classes%\PALS.Project\DefaultIcon" /ve /d "%~dp0pals-editor.exe,0" /f
reg add "%classes%\PALS.Project\shell\open\command" /ve /d "\"%~dp0pals-editor.exe\" \"%%1\"" /f
