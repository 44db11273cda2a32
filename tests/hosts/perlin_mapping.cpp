// Mapping, for a kernel with fewer arguments in another order: tests/kernels/perlin_handout.cl.
#include <gpgpu/GpuApplication.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

struct GpuPerlinNoise : gpgpu::lab::GpuApplication {
    std::span<float> Map(const cl::Buffer& buffer, std::size_t count) {
        return {static_cast<float*>(queue.enqueueMapBuffer(buffer, CL_TRUE, CL_MAP_READ, 0, count * sizeof(float))),
                count};
    }

    void Run() override {
        const cl_mem_flags flags = CL_MEM_READ_WRITE | CL_MEM_ALLOC_HOST_PTR;
        const cl::Buffer noiseBuffer(context, flags, 1 << 20), minBuffer(context, flags, 1 << 20),
            maxBuffer(context, flags, 1 << 20);
        cl::KernelFunctor<cl::Buffer, cl::Buffer, cl::Buffer>(program, "perlin_noise_texture")(
            cl::EnqueueArgs(queue, cl::NDRange(512, 512), cl::NDRange(16, 16)), noiseBuffer, minBuffer, maxBuffer);
        const auto noise = Map(noiseBuffer, 512 * 512), minima = Map(minBuffer, 1024), maxima = Map(maxBuffer, 1024);
        const float lowest = *std::min_element(minima.begin(), minima.end());
        const float highest = *std::max_element(maxima.begin(), maxima.end());
        ShowTerrain(noise, 512, 512, lowest, highest);
        std::vector<unsigned char> pixels(noise.size());
        std::transform(noise.begin(), noise.end(), pixels.begin(),
                       [&](float value) { return std::round(255 * (value - lowest) / (highest - lowest)); });
        WritePng("perlin_noise.png", pixels, 512, 512);
        queue.enqueueUnmapMemObject(noiseBuffer, noise.data());
        queue.enqueueUnmapMemObject(minBuffer, minima.data());
        queue.enqueueUnmapMemObject(maxBuffer, maxima.data());
    }
};
