#include <gpgpu/Generator.h>

#include <iostream>

int main() {
    using namespace gpgpu::noise;
    const Node hills = Fbm(Perlin(), {.octaves = 6});
    const Node peaks = Ridged(Simplex({.seed = 3, .frequency = 2}), {.octaves = 8});
    Generator generator(Select(0.3 * hills, peaks, Perlin({.seed = 7, .frequency = 0.4}), 0, 2, 0.2));
    std::vector<float> heights(512 * 512);
    const Range range = generator.Fill({.size = {512, 512}}, heights);
    std::cout << range.min << " to " << range.max << '\n';
}
