; Installs RelDesk for one user, with no administrator. windows.py defines VERSION, BUNDLE, LICENCES, ICON and SETUP.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor lzma

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh

; The folder is not the user's to choose, so removing it can take nothing else along.
!define FOLDER "$LOCALAPPDATA\Programs\RelDesk"
!define WINDOW "${FOLDER}\reldesk-window.exe"
; This folder is on every user's PATH already. NSIS would cut a long PATH short if it edited it.
!define COMMANDS "$LOCALAPPDATA\Microsoft\WindowsApps"
!define CLASSES "Software\Classes"
!define FILE_TYPE "RelDesk.Project"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\RelDesk"

Name "RelDesk"
OutFile "${SETUP}"
InstallDir "${FOLDER}"
BrandingText "RelDesk ${VERSION}"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be deleted, and the rest must not go from under it.
!macro RemoveProgram
  ${Do}
    ClearErrors
    Delete "${WINDOW}"
    ${IfNot} ${Errors}
      Delete "${FOLDER}\reldesk.exe"
      ${IfNot} ${Errors}
        ${Break}
      ${EndIf}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "RelDesk is running. Close it, and try again." /SD IDCANCEL IDRETRY +2
    Abort
  ${Loop}
  RMDir /r "${FOLDER}"
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "${FOLDER}\licences"
  File /r "${LICENCES}\*"
  SetOutPath "${FOLDER}"
  File /r "${BUNDLE}\*"
  WriteUninstaller "${FOLDER}\uninstall.exe"

  CreateDirectory "${COMMANDS}"
  FileOpen $0 "${COMMANDS}\reldesk.cmd" w
  FileWrite $0 '@"%LOCALAPPDATA%\Programs\RelDesk\reldesk.exe" %*$\r$\n'
  FileClose $0
  ; The shortcut starts in this folder.
  SetOutPath "$DOCUMENTS"
  CreateShortcut "$SMPROGRAMS\RelDesk.lnk" "${WINDOW}"

  WriteRegStr HKCU "${CLASSES}\.reldesk" "" "${FILE_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "RelDesk project"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"${WINDOW}" "%1"'
  ${RefreshShellIcons}

  WriteRegStr HKCU "${UNINSTALL}" DisplayName "RelDesk"
  WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "${WINDOW},0"
  WriteRegStr HKCU "${UNINSTALL}" UninstallString '"${FOLDER}\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL}" QuietUninstallString '"${FOLDER}\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
  ${GetSize} "${FOLDER}" "/S=0K" $0 $1 $2
  WriteRegDWORD HKCU "${UNINSTALL}" EstimatedSize $0
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$SMPROGRAMS\RelDesk.lnk"
  Delete "${COMMANDS}\reldesk.cmd"
  DeleteRegKey HKCU "${CLASSES}\.reldesk"
  DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
  DeleteRegKey HKCU "${UNINSTALL}"
  ${un.RefreshShellIcons}
SectionEnd
