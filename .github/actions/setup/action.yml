name: Set up
description: Installs Deno and Rust, and on macOS and Windows chooses Tcl 8.6. Linux's packages are the caller's to install.

runs:
  using: composite
  steps:
    - uses: denoland/setup-deno@v2
      with:
        deno-version: 2.9.6
    - uses: dtolnay/rust-toolchain@1.95.0
      with:
        components: clippy, rustfmt
    - if: runner.os == 'macOS'
      shell: bash
      run: brew install tcl-tk@8
    - if: runner.os == 'Windows'
      name: Use the Tcl of Git for Windows, and link the C runtime statically
      shell: bash
      run: |
        {
          echo "BILLET_TCL_LIBRARY=$(cygpath -m /mingw64/bin/tcl86.dll)"
          echo "RUSTFLAGS=-C target-feature=+crt-static"
        } >> "$GITHUB_ENV"
