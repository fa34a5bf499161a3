# A tag such as v0.1.0 makes a draft release: a single binary for each platform, and one package for all of them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # A library needs a glibc at least as new as the one that it was built on, and AlmaLinux 8 has 2.28.
        include:
          - { os: ubuntu-latest, container: "almalinux:8", target: x86_64-unknown-linux-gnu, library: "libbillet_*.so" }
          - os: ubuntu-24.04-arm
            container: almalinux:8
            target: aarch64-unknown-linux-gnu
            library: libbillet_*.so
          - { os: macos-latest, target: aarch64-apple-darwin, library: "libbillet_*.dylib" }
          - { os: macos-15-intel, target: x86_64-apple-darwin, library: "libbillet_*.dylib" }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, library: "billet_*.dll", exe: .exe }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    env:
      BINARY: dist/billet-${{ matrix.target }}${{ matrix.exe }}
    steps:
      - if: runner.os == 'Linux'
        run: dnf install -y alsa-lib-devel gcc gzip pkgconf-pkg-config tar tcl unzip
      - uses: actions/checkout@v5
      - uses: ./.github/actions/setup
      - run: deno task build
      - if: runner.os == 'Windows'
        name: Check that no library needs the Visual C++ runtime
        run: |
          if grep -il 'vcruntime140' core-rs/target/release/billet_*.dll; then exit 1; fi
      - run: deno task compile --output="$BINARY"
      - name: Model and voxelize with the binary, which has no PATH on which to find a DLL that it lacks
        run: |
          unset BILLET_TCL_LIBRARY
          binary="$PWD/$BINARY"
          cd "$RUNNER_TEMP"
          PATH=/nonexistent "$binary" doctor
          PATH=/nonexistent "$binary" mged -c ball.g "in ball sph 0 0 0 10; clock format 0"
          PATH=/nonexistent "$binary" voxelize ball.g ball --size=1
      - run: |
          mkdir -p libraries/${{ matrix.target }}
          cp core-rs/target/release/${{ matrix.library }} libraries/${{ matrix.target }}
      - uses: actions/upload-artifact@v6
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
      - uses: actions/checkout@v5
      - uses: ./.github/actions/setup
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: |
          cp "$(deno task --quiet package --libraries=libraries --output=package)" dist
          cd dist && sha256sum billet-* > SHA256SUMS
      - if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
