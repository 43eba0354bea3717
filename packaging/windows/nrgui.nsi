; A per-user installer, which needs no administrator. windows_installer.py defines the names in braces.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!include "MUI2.nsh"
!include "FileFunc.nsh"
!include "LogicLib.nsh"

!define CLASSES "Software\Classes"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\nrgui"

Name "nrgui"
OutFile "${INSTALLER}"
; The folder is not a choice, so that removing it can never take a planner's own files along.
InstallDir "$LOCALAPPDATA\Programs\nrgui"
VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "nrgui"
VIAddVersionKey "FileDescription" "${SUMMARY}"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "LegalCopyright" "The nrgui project"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\nrguiw.exe"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"

; Windows lets nobody write to a program that is running.
!macro WaitUntilClosed NAME
  ${While} ${FileExists} "$INSTDIR\${NAME}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${NAME}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
      "Close nrgui, and then choose Retry." /SD IDCANCEL IDRETRY +2
    Abort
  ${EndWhile}
!macroend

; All or nothing, because a half-replaced program would not start.
!macro RemoveProgram
  !insertmacro WaitUntilClosed nrguiw.exe
  !insertmacro WaitUntilClosed nrgui.exe
  Delete "$INSTDIR\nrguiw.exe"
  Delete "$INSTDIR\nrgui.exe"
  RMDir /r "$INSTDIR\_internal"
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${PROGRAM}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\nrgui.lnk" "$INSTDIR\nrguiw.exe"

  WriteRegStr HKCU "${CLASSES}\.nrplan" "" "nrgui.plan"
  WriteRegStr HKCU "${CLASSES}\nrgui.plan" "" "nrgui plan"
  WriteRegStr HKCU "${CLASSES}\nrgui.plan\DefaultIcon" "" "$INSTDIR\nrguiw.exe,0"
  WriteRegStr HKCU "${CLASSES}\nrgui.plan\shell\open\command" "" '"$INSTDIR\nrguiw.exe" "%1"'
  ${RefreshShellIcons}

  WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "nrgui"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "$INSTDIR\nrguiw.exe"
  WriteRegStr HKCU "${UNINSTALL}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL}" "NoRepair" 1
SectionEnd

; Plans, settings and unsaved work stay.
Section "Uninstall"
  !insertmacro RemoveProgram
  Delete "$SMPROGRAMS\nrgui.lnk"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${CLASSES}\nrgui.plan"
  ReadRegStr $0 HKCU "${CLASSES}\.nrplan" ""
  StrCmp $0 "nrgui.plan" 0 +2
  DeleteRegKey HKCU "${CLASSES}\.nrplan"
  DeleteRegKey HKCU "${UNINSTALL}"
  ${RefreshShellIcons}
SectionEnd
