name: Installers

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # A Linux build runs on no system older than the one that it was made on.
        os: [ubuntu-22.04, windows-2022, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"

      - name: Install Qt's libraries and a display
        if: runner.os == 'Linux'
        run: >
          sudo apt-get update -qq && sudo apt-get install -y -qq
          libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon0 libxkbcommon-x11-0
          libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-render-util0 libxcb-shape0
          xvfb xauth fonts-dejavu-core desktop-file-utils shared-mime-info
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress

      - name: Build
        run: python packaging/build.py

      - name: Install and self-test on Linux
        if: runner.os == 'Linux'
        run: sudo bash packaging/check-linux
      - name: Install and self-test on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          Start-Process (Get-Item dist\*-setup.exe).FullName -ArgumentList /S -Wait
          Set-Location $env:RUNNER_TEMP
          $window = "$env:LOCALAPPDATA\Programs\RelDesk\reldesk-window.exe"
          & "$env:LOCALAPPDATA\Microsoft\WindowsApps\reldesk.cmd" self-test
          if ((Start-Process $window -ArgumentList self-test -Wait -PassThru).ExitCode) { throw "The window failed." }
          Get-Item HKCU:\Software\Classes\.reldesk
      - name: Install and self-test on macOS
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/RelDesk.app" /Applications/RelDesk.app
          cd "$RUNNER_TEMP"
          /Applications/RelDesk.app/Contents/MacOS/reldesk self-test
          codesign --verify --deep --strict /Applications/RelDesk.app

      - uses: actions/upload-artifact@v4
        with:
          name: reldesk-${{ runner.os }}
          path: dist/
          compression-level: 0
