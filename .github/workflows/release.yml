# A tag such as v0.1.0 makes a draft release: a single binary for each platform, and one package for all of them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  DENO_VERSION: 2.9.6

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu, because a library needs a glibc at least as new as the one that it was built on.
        include:
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu, library: "libbillet_*.so" }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu, library: "libbillet_*.so" }
          - { os: macos-latest, target: aarch64-apple-darwin, library: "libbillet_*.dylib" }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, library: "billet_*.dll", exe: .exe }
    runs-on: ${{ matrix.os }}
    env:
      BINARY: dist/billet-${{ matrix.target }}${{ matrix.exe }}
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - run: rustup update stable
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y libasound2-dev libtcl8.6 pkg-config
      - if: runner.os == 'macOS'
        run: brew install tcl-tk@8
      - if: runner.os == 'Windows'
        name: Use the Tcl 8.6 of Git for Windows
        run: |
          echo "BILLET_TCL_LIBRARY=$(cygpath -m /mingw64/bin/tcl86.dll)" >> "$GITHUB_ENV"
          echo "TCL_LIBRARY=$(cygpath -m /mingw64/lib/tcl8.6)" >> "$GITHUB_ENV"
      - run: deno task build
      - run: deno task compile --output="$BINARY"
      - name: Model and voxelize with the binary
        run: |
          unset BILLET_TCL_LIBRARY TCL_LIBRARY
          binary="$PWD/$BINARY"
          cd "$RUNNER_TEMP"
          "$binary" doctor
          "$binary" mged -c ball.g "in ball sph 0 0 0 10"
          "$binary" voxelize ball.g ball --size=1
      - run: |
          mkdir -p libraries/${{ matrix.target }}
          cp core-rs/target/release/${{ matrix.library }} libraries/${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: |
            dist
            libraries

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: |
          cp "$(deno task --quiet package --libraries=libraries --output=package)" dist
          cd dist && sha256sum billet-* > SHA256SUMS
      - if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
