// The starter, filled in with setArg().
#include <gpgpu/GpuApplication.h>

#include <algorithm>
#include <cmath>
#include <vector>

struct GpuPerlinNoise : gpgpu::lab::GpuApplication {
    void Run() override;
};

void GpuPerlinNoise::Run() {
    const int across = (width + 15) / 16;
    const int down = (height + 15) / 16;
    const int groups = across * down;
    std::vector<float> noise(width * height);
    std::vector<float> minima(groups);
    std::vector<float> maxima(groups);
    cl::Buffer noiseBuffer(context, CL_MEM_WRITE_ONLY, width * height * sizeof(float));
    cl::Buffer minBuffer(context, CL_MEM_WRITE_ONLY, groups * sizeof(float));
    cl::Buffer maxBuffer(context, CL_MEM_WRITE_ONLY, groups * sizeof(float));

    cl::Kernel kernel(program, "perlin_noise_texture");
    kernel.setArg(0, noiseBuffer);
    kernel.setArg(1, minBuffer);
    kernel.setArg(2, maxBuffer);
    kernel.setArg(3, width);
    kernel.setArg(4, height);
    kernel.setArg(5, scale);
    kernel.setArg(6, seed);
    queue.enqueueNDRangeKernel(kernel, cl::NullRange, cl::NDRange(across * 16, down * 16), cl::NDRange(16, 16));

    queue.enqueueReadBuffer(noiseBuffer, CL_TRUE, 0, width * height * sizeof(float), noise.data());
    queue.enqueueReadBuffer(minBuffer, CL_TRUE, 0, groups * sizeof(float), minima.data());
    queue.enqueueReadBuffer(maxBuffer, CL_TRUE, 0, groups * sizeof(float), maxima.data());

    float lowest = minima[0];
    float highest = maxima[0];
    for (int i = 1; i < groups; i++) {
        lowest = std::min(lowest, minima[i]);
        highest = std::max(highest, maxima[i]);
    }
    ShowTerrain(noise, width, height, lowest, highest);

    std::vector<unsigned char> pixels(width * height);
    for (int i = 0; i < width * height; i++)
        pixels[i] = std::round((noise[i] - lowest) / (highest - lowest) * 255);
    WritePng("perlin_noise.png", pixels, width, height);
}
