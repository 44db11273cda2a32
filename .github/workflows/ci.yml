name: CI
on: [push, pull_request]

jobs:
  linux:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
      - run: .ci/run

  windows-zip:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: scripts/test-windows
      - uses: actions/upload-artifact@v4
        with:
          name: gpgpu-windows-x64
          path: build/windows/gpgpu-windows-x64.zip

  # These runners have no OpenCL device, so they build and then run what needs none.
  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, program: build/vcpkg/Release/gpgpu.exe }
          - { os: macos-latest, program: build/vcpkg/gpgpu }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install glad2
      - run: |
          git clone https://github.com/microsoft/vcpkg "$RUNNER_TEMP/vcpkg"
          echo "VCPKG_ROOT=$RUNNER_TEMP/vcpkg" >> "$GITHUB_ENV"
      - run: cmake --preset vcpkg && cmake --build --preset vcpkg
      - run: ${{ matrix.program }} noise island --backend tbb -o island.png
