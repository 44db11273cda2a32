"""A real OpenCL 1.1 device, which Debian 12's Mesa has and later ones do not. scripts/test-vendors runs this."""

import os
import shutil

from support import gpgpu


def test_clover_as_the_only_driver():
    os.mkdir("vendors")
    shutil.copy("/etc/OpenCL/vendors/mesa.icd", "vendors")
    clover = {"OCL_ICD_VENDORS": "vendors", "LP_CL": "1", "GPGPU_DEVICE": ""}
    for command in (["Addition.cl"], ["check", "Addition.cl"], ["devices"]):
        message = gpgpu(*command, env=clover, status=3).stderr
        assert all(words in message for words in ("only OpenCL C 1.1", "RUSTICL_ENABLE", "pocl-opencl-icd"))
    assert "the host computes" in gpgpu("noise", "x", "--size", "4x4", env=clover).stderr
