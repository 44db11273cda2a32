// Exercise 4: the host code for PerlinNoise.cl. GpuSimpleAdd.cpp shows every OpenCL call that you need.
//
//   gpgpu check GpuPerlinNoise.cpp    says what is still wrong, with a kernel that is known to be right
//   build/lab PerlinNoise.cl          runs it with your kernel, after `cmake --build build`
//
// Fill the gaps in the order of their numbers. The base class gives you `context`, `queue`, `program` and `device`, and
// the settings `width` and `height` (512 each), `scale` and `seed`, in the types that the kernel declares.
#include "GpuPerlinNoise.h"

#include <algorithm>
#include <cmath>
#include <vector>

void GpuPerlinNoise::Run() {
    std::vector<float> outputNoise;
    float lowest = 0;
    float highest = 0;

    // GAP 1 (checks: buffer sizes, buffer flags)
    // Work-groups are 16 x 16: work out how many there are. The kernel writes a float for each pixel, and a minimum and
    // a maximum for each group. Make a vector and a cl::Buffer for each of the three.

    // GAP 2 (check: arguments)
    // Take the kernel perlin_noise_texture from `program`, and set its arguments in the order of PerlinNoise.cl. With a
    // cl::KernelFunctor, this gap and the next are one call.

    // GAP 3 (check: launch)
    // Launch one work-item for each pixel, in two dimensions, in groups of 16 x 16.

    // GAP 4 (check: reading back)
    // Read the three buffers into your vectors.

    // GAP 5 (check: range)
    // Find `lowest` and `highest` of the whole picture from the groups' values, and not from the pixels.

    ShowTerrain(outputNoise, width, height, lowest, highest);

    // GAP 6 (checks: PNG, scaling and rounding)
    // Scale the values so that `lowest` becomes 0 and `highest` 255, and round each to the nearest unsigned char. Then
    // call WritePng("perlin_noise.png", pixels, width, height), where `pixels` is a std::vector<unsigned char>.
}
