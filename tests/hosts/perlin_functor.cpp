// As the handout suggests: cl::KernelFunctor and cl::EnqueueArgs, with its sizes written in.
#include <gpgpu/GpuApplication.h>

#include <algorithm>
#include <cmath>
#include <vector>

struct GpuPerlinNoise : gpgpu::lab::GpuApplication {
    void Run() override {
        std::vector<float> noise(512 * 512), minima(1024), maxima(1024);
        cl::Buffer noiseBuffer(context, noise.begin(), noise.end(), false);
        cl::Buffer minBuffer(context, CL_MEM_READ_WRITE, 4096), maxBuffer(context, CL_MEM_READ_WRITE, 4096);
        perlin(cl::EnqueueArgs(cl::NDRange(512, 512), cl::NDRange(16, 16)), noiseBuffer, minBuffer, maxBuffer, 512, 512,
               0.03F, 1)
            .wait();
        cl::copy(queue, noiseBuffer, noise.begin(), noise.end());
        cl::copy(queue, minBuffer, minima.begin(), minima.end());
        cl::copy(queue, maxBuffer, maxima.begin(), maxima.end());

        const float lowest = *std::min_element(minima.begin(), minima.end());
        const float highest = *std::max_element(maxima.begin(), maxima.end());
        std::vector<unsigned char> pixels;
        pixels.reserve(noise.size());
        for (const float value : noise)
            pixels.push_back(std::lround(255.0 * (value - lowest) / (highest - lowest)));
        WritePng("texture.png", pixels, 512, 512);
        ShowTerrain(noise, 512, 512, lowest, highest);
    }

    cl::KernelFunctor<cl::Buffer, cl::Buffer, cl::Buffer, int, int, float, cl_uint> perlin{program,
                                                                                           "perlin_noise_texture"};
};
