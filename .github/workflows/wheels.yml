name: Wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: pip install --requirement tests/python/requirements.txt ziglang
      # On Linux, Zig links against an old C library, so that the wheel runs on old systems too. The usual way, a
      # container, has no npm to fetch the coastlines with.
      - run: >-
          maturin build --locked --manifest-path crates/python/Cargo.toml --out target/wheels
          ${{ runner.os == 'Linux' && '--zig --compatibility manylinux_2_28' || '' }}
      - run: pip install target/wheels/*.whl
      - run: pytest tests/python -k "not git"
      - uses: actions/upload-artifact@v5
        with:
          name: wheel-${{ matrix.os }}
          path: target/wheels/*.whl
