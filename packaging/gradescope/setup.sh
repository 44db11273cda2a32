#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the autograder's image from the zip that scripts/package-gradescope
# writes. That zip holds gpgpu's source beside this file.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export DEBIAN_FRONTEND=noninteractive

GPGPU_NEEDS_POCL=1 bash "$here/gpgpu/scripts/setup" profile
bash "$here/gpgpu/scripts/build"

# An image that cannot mark should fail now, and not when the first student hands in.
"$here/gpgpu/build/gpgpu" check "$here/gpgpu/kernels/Addition.cl"
