# Makes and tests the installers. A tag such as v0.1.0 also gathers them in a draft release.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # The older Ubuntu, so that a compiled addon also loads on older systems.
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22

      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"

      - name: Install what the test needs
        run: |
          case "$RUNNER_OS" in
            Linux) sudo apt-get update && sudo apt-get install -y xvfb xauth poppler-utils ;;
            macOS) brew install poppler ;;
            Windows)
              "$CONDA/Scripts/conda" create -y -p "$RUNNER_TEMP/poppler" --override-channels -c conda-forge poppler
              echo "$RUNNER_TEMP/poppler/Library/bin" >> "$GITHUB_PATH" ;;
          esac

      # A step of its own, so that no downloaded script runs beside the secrets.
      - name: Set up
        run: npm run setup -- --for-tests --retry

      - name: Package, and sign where there is a certificate
        env:
          LACUNA_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
          WIN_CSC_LINK: ${{ runner.os == 'Windows' && secrets.WINDOWS_CERTIFICATE || '' }}
          WIN_CSC_KEY_PASSWORD: ${{ runner.os == 'Windows' && secrets.WINDOWS_CERTIFICATE_PASSWORD || '' }}
          CSC_LINK: ${{ runner.os == 'macOS' && secrets.MAC_CERTIFICATE || '' }}
          CSC_KEY_PASSWORD: ${{ runner.os == 'macOS' && secrets.MAC_CERTIFICATE_PASSWORD || '' }}
          APPLE_ID: ${{ runner.os == 'macOS' && secrets.APPLE_ID || '' }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ runner.os == 'macOS' && secrets.APPLE_APP_SPECIFIC_PASSWORD || '' }}
          APPLE_TEAM_ID: ${{ runner.os == 'macOS' && secrets.APPLE_TEAM_ID || '' }}
        run: |
          # An absent secret arrives as an empty string, which electron-builder would take for a path.
          for name in {WIN_,}CSC_{LINK,KEY_PASSWORD} APPLE_{ID,APP_SPECIFIC_PASSWORD,TEAM_ID}; do
            [ -n "${!name:-}" ] || unset "$name"
          done
          npm run package -- --release

      - name: Test the app that went into the installers
        env:
          LACUNA_PACKAGED: release
        run: npm run test:distribution -- installer

      - uses: actions/upload-artifact@v4
        with:
          name: installers-${{ matrix.system }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.exe
            release/*.dmg
          if-no-files-found: error
          compression-level: 0

  draft:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Draft the release, with checksums
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum Lacuna-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --title "Lacuna $GITHUB_REF_NAME" --notes '' Lacuna-* SHA256SUMS
