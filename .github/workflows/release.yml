# Builds the binary, the wheel and the VS Code extension for each system. A tag puts them in a draft release.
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
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.target }}
      # A fresh Windows lacks the C runtime's DLL.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # On Linux it builds in a container with glibc 2.28, the oldest that VS Code runs on.
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: "1.95"
          manylinux: "2_28"
          args: --release --strip --out wheels
      - name: Install the wheel, and run its binary
        run: |
          python -m pip install --no-index wheels/*.whl
          eland classify examples/heart.el
          eland check --deny warnings examples
          eland convert examples/plant.el "$RUNNER_TEMP/plant.owl"
          eland diff --exit-code examples/plant.el "$RUNNER_TEMP/plant.owl"
      - name: Pack the same binary alone, and in the extension
        run: |
          mkdir dist unpacked
          cp wheels/*.whl dist/
          python -m zipfile --extract wheels/*.whl unpacked
          mkdir "eland-$TARGET"
          cp unpacked/*.data/scripts/eland* LICENSE README.md "eland-$TARGET/"
          binary=$(ls "eland-$TARGET"/eland*)
          chmod +x "$binary"
          tar -czf "dist/eland-$TARGET.tar.gz" "eland-$TARGET"
          cd editors/vscode
          npm ci
          npm run package -- --server "../../$binary"
          mv eland.vsix "../../dist/eland-$TARGET.vsix"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          cd dist
          sha256sum -- * >"$RUNNER_TEMP/SHA256SUMS"
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes ./* "$RUNNER_TEMP/SHA256SUMS"
