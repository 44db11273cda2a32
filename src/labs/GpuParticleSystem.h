// Lab 3: a liquid of particles.
#pragma once

#include <gpgpu/GpuApplication.h>

#include <vector>

class GpuParticleSystem : public gpgpu::lab::GpuApplication {
public:
    void Run() override;

    void InitPosVel();
    void Allocate();
    void Upload();
    void SetArguments();
    void Step();
    void Download();
    void FillVbos();

    std::vector<float> positions, velocities;          // x, y, x, y, ...
    cl::Buffer positionBuffer, velocityBuffer;         // the state now
    cl::Buffer nextPositionBuffer, nextVelocityBuffer; // where a step puts the next one
    cl::Kernel kernel;
};
