// The C API, with reads that do not block.
#include <gpgpu/GpuApplication.h>

#include <array>
#include <cmath>
#include <vector>

struct GpuPerlinNoise : gpgpu::lab::GpuApplication {
    void Run() override {
        const std::array<std::size_t, 2> local = {16, 16};
        const std::array<std::size_t, 2> global = {(width + 15UL) / 16 * 16, (height + 15UL) / 16 * 16};
        const std::size_t groups = global[0] * global[1] / 256;
        std::array<std::vector<float>, 3> results = {std::vector<float>(width * height), std::vector<float>(groups),
                                                     std::vector<float>(groups)};
        std::array<cl_mem, 3> buffers{};
        std::array<cl_event, 3> reads{};
        cl_kernel kernel = clCreateKernel(program(), "perlin_noise_texture", nullptr);
        for (cl_uint i = 0; i < 3; i++) {
            buffers[i] = clCreateBuffer(context(), CL_MEM_WRITE_ONLY | CL_MEM_HOST_READ_ONLY, 4 * results[i].size(),
                                        nullptr, nullptr);
            clSetKernelArg(kernel, i, sizeof(cl_mem), &buffers[i]);
        }
        clSetKernelArg(kernel, 3, sizeof width, &width);
        clSetKernelArg(kernel, 4, sizeof height, &height);
        clSetKernelArg(kernel, 5, sizeof scale, &scale);
        clSetKernelArg(kernel, 6, sizeof seed, &seed);
        clEnqueueNDRangeKernel(queue(), kernel, 2, nullptr, global.data(), local.data(), 0, nullptr, nullptr);
        for (int i = 0; i < 3; i++)
            clEnqueueReadBuffer(queue(), buffers[i], CL_FALSE, 0, 4 * results[i].size(), results[i].data(), 0, nullptr,
                                &reads[i]);
        clWaitForEvents(1, &reads[2]);

        float lowest = INFINITY;
        float highest = -INFINITY;
        for (std::size_t i = 0; i < groups; i++) {
            lowest = fminf(lowest, results[1][i]);
            highest = fmaxf(highest, results[2][i]);
        }
        ShowTerrain(results[0], width, height, lowest, highest);
        std::vector<unsigned char> pixels(width * height);
        for (int i = 0; i < width * height; i++)
            pixels[i] = std::floor((results[0][i] - lowest) * (255 / (highest - lowest)) + 0.5F);
        WritePng("perlin_noise.png", pixels, width, height);
        for (int i = 0; i < 3; i++) {
            clReleaseEvent(reads[i]);
            clReleaseMemObject(buffers[i]);
        }
        clReleaseKernel(kernel);
    }
};
