#pragma once

#include <gpgpu/GpuApplication.h>

#include <vector>

// Add members and methods as you like.
class GpuParticleSystem : public gpgpu::lab::GpuApplication {
public:
    void Run() override;

private:
    void InitPosVel();

    std::vector<float> positions;  // x0, y0, x1, y1, ...
    std::vector<float> velocities; // likewise
};
