name: CI
on: [push, pull_request]

jobs:
  linux:
    runs-on: ubuntu-latest
    container:
      image: debian:12
      options: --privileged # for the mounts of the Debian 13 root
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: gpgpu-windows-x64
          path: build/windows/gpgpu-windows-x64.zip

  # These runners have no GPU, so each gets a driver for its CPU.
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

      - name: Intel's runtime
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          pip install intel-opencl-rt==2026.2.0 intel-cmplr-lib-rt==2026.2.1
          $folder = "$env:pythonLocation\Library\bin"
          # An administrator's process ignores OCL_ICD_FILENAMES.
          reg add HKLM\SOFTWARE\Khronos\OpenCL\Vendors /v "$folder\intelocl64.dll" /t REG_DWORD /d 0 /f
          Add-Content $env:GITHUB_PATH $folder
      - name: PoCL, as the program itself advises
        if: runner.os == 'macOS'
        run: |
          otool -L ${{ matrix.program }} | grep OpenCL.framework
          brew install pocl
          cmake --preset vcpkg -DOpenCL_LIBRARY="$(brew --prefix opencl-icd-loader)/lib/libOpenCL.dylib"
          cmake --build --preset vcpkg

      - name: Run kernels
        run: |
          ${{ matrix.program }} devices
          for kernel in kernels/*.cl; do ${{ matrix.program }} "$kernel" --headless; done
          ${{ matrix.program }} check kernels/*.cl --timeout 120
          ${{ matrix.program }} noise island --backend opencl -o island.png
