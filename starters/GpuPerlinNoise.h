#pragma once

#include <gpgpu/GpuApplication.h>

// Add members and methods as you like.
class GpuPerlinNoise : public gpgpu::lab::GpuApplication {
public:
    void Run() override;
};
