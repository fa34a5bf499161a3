# Everything on Linux, and on each other system the tests that need no browser, GPU or Python.
name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  everything:
    runs-on: ubuntu-latest
    # The tests' packages are Debian's.
    container: rust:1.95.0-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - run: rustup component add clippy rustfmt
      - run: .ci/run

  portable:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04-arm, tcl: "8.6" }
          - { os: macos-latest, tcl: "8.6" }
          - { os: macos-latest, tcl: "9" }
          - { os: windows-latest, tcl: "8.6" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y libasound2-dev libtcl8.6 pkg-config tmux
      - if: runner.os == 'macOS'
        run: brew install tmux
      - uses: ./.github/actions/setup
      - if: matrix.tcl == '9'
        run: |
          brew install tcl-tk
          echo "BILLET_TCL_LIBRARY=$(brew --prefix tcl-tk)/lib/libtcl9.0.dylib" >> "$GITHUB_ENV"
      - run: deno task build
      - run: deno task portable
