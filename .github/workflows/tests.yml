name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/cache@v5
        with:
          path: ~/.cache/lull
          key: tests-${{ runner.os }}-${{ hashFiles('scripts/lib/*', 'Cargo.lock') }}
          restore-keys: tests-${{ runner.os }}-
      - if: runner.os == 'Windows'
        run: choco install shellcheck --no-progress
      - run: scripts/test --all
