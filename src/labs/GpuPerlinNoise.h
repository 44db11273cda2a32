// Lab 2: a Perlin noise texture, its range by reduction, and its 8-bit picture.
#pragma once

#include <gpgpu/GpuApplication.h>

#include <vector>

class GpuPerlinNoise : public gpgpu::lab::GpuApplication {
public:
    void Run() override;

    void Allocate();
    void SetArguments();
    void Launch();
    void ReadBack();
    void FindRange();
    std::vector<unsigned char> Pixels() const;

    std::size_t groupWidth = 16; // the pixels that one work-group covers
    std::size_t groupHeight = 16;
    std::size_t groupsAcross = 0;
    std::size_t groupsDown = 0;

    std::vector<float> outputNoise, groupMinima, groupMaxima;
    cl::Buffer noiseBuffer, minBuffer, maxBuffer;
    cl::Kernel kernel;
    float lowest = 0;
    float highest = 0;
};
