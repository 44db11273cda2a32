#include "GpuPerlinNoise.h"

#include <algorithm>

void GpuPerlinNoise::Run() {
    Allocate();
    SetArguments();
    Launch();
    ReadBack();
    FindRange();
    ShowTerrain(outputNoise, width, height, lowest, highest);
    WritePng("perlin_noise.png", Pixels(), width, height);
}

// One float for each pixel, and a minimum and a maximum for each work-group. The kernel makes its noise out of nothing
// but numbers, so there is nothing to upload.
void GpuPerlinNoise::Allocate() {
    groupsAcross = (width + groupWidth - 1) / groupWidth; // rounded up, so that the groups cover any picture
    groupsDown = (height + groupHeight - 1) / groupHeight;

    outputNoise.resize(static_cast<std::size_t>(width) * height);
    groupMinima.resize(groupsAcross * groupsDown);
    groupMaxima.resize(groupsAcross * groupsDown);

    noiseBuffer = cl::Buffer(context, CL_MEM_READ_WRITE, outputNoise.size() * sizeof(float));
    minBuffer = cl::Buffer(context, CL_MEM_WRITE_ONLY, groupMinima.size() * sizeof(float));
    maxBuffer = cl::Buffer(context, CL_MEM_WRITE_ONLY, groupMaxima.size() * sizeof(float));
}

void GpuPerlinNoise::SetArguments() {
    kernel = cl::Kernel(program, "perlin_noise_texture");
    kernel.setArg(0, noiseBuffer);
    kernel.setArg(1, minBuffer);
    kernel.setArg(2, maxBuffer);
    kernel.setArg(3, width);
    kernel.setArg(4, height);
    kernel.setArg(5, scale);
    kernel.setArg(6, seed);
}

// The global size counts all work-items, and the local size those of one group. Neither is the number of groups.
void GpuPerlinNoise::Launch() {
    const cl::NDRange global(groupsAcross * groupWidth, groupsDown * groupHeight);
    const cl::NDRange local(groupWidth, groupHeight);
    queue.enqueueNDRangeKernel(kernel, cl::NullRange, global, local);
}

void GpuPerlinNoise::ReadBack() {
    queue.enqueueReadBuffer(noiseBuffer, CL_TRUE, 0, outputNoise.size() * sizeof(float), outputNoise.data());
    queue.enqueueReadBuffer(minBuffer, CL_TRUE, 0, groupMinima.size() * sizeof(float), groupMinima.data());
    queue.enqueueReadBuffer(maxBuffer, CL_TRUE, 0, groupMaxima.size() * sizeof(float), groupMaxima.data());
}

// Groups cannot wait for each other, so the last step of the reduction is the host's. It is short: the device has
// turned every 256 values into one.
void GpuPerlinNoise::FindRange() {
    lowest = *std::min_element(groupMinima.begin(), groupMinima.end());
    highest = *std::max_element(groupMaxima.begin(), groupMaxima.end());
}

// The lowest value becomes 0 and the highest 255. A cast cuts the fraction off, so adding a half first rounds.
std::vector<unsigned char> GpuPerlinNoise::Pixels() const {
    std::vector<unsigned char> pixels(outputNoise.size(), 128);
    if (!(highest > lowest)) // a flat picture has no range to divide by, and stays mid-grey
        return pixels;
    const double gain = 255 / (double{highest} - lowest);
    for (std::size_t i = 0; i < pixels.size(); i++) {
        const double level = (double{outputNoise[i]} - lowest) * gain + 0.5;
        pixels[i] = static_cast<unsigned char>(std::clamp(level, 0.0, 255.0));
    }
    return pixels;
}
