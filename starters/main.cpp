// The kernel file that the program is given picks the class.
#include "GpuParticleSystem.h"
#include "GpuPerlinNoise.h"
#include "GpuSimpleAdd.h"

int main(int argc, char** argv) {
    using namespace gpgpu::lab;
    return Main(argc, argv,
                {For<GpuSimpleAdd>("simple_add"), For<GpuPerlinNoise>("perlin_noise_texture"),
                 For<GpuParticleSystem>("updateParticles")});
}
