// Lab 1: C = A + B. The smallest whole piece of OpenCL host code.
#pragma once

#include <gpgpu/GpuApplication.h>

#include <vector>

class GpuSimpleAdd : public gpgpu::lab::GpuApplication {
public:
    void Run() override;

    void Allocate();
    void Upload();
    void SetArguments();
    void Launch();
    void ReadBack();

    std::size_t groupSize = 256;
    std::vector<int> a, b, c;             // in the host's memory
    cl::Buffer bufferA, bufferB, bufferC; // in the device's
    cl::Kernel kernel;
};
