@echo off
rem Runs Instrua with the settings in jvm.options. JAVA_OPTS adds to them, JAVA_HOME picks the Java.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
"%JAVA%" "@%~dp0jvm.options" %JAVA_OPTS% -jar "%~dp0..\lib\instrua.jar" %*
exit /b %ERRORLEVEL%
