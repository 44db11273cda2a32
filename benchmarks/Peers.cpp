// gpgpu against the noise libraries and the PNG writer that Debian has, and against itself at other sizes.
#include "Race.h"
#include "compute/Devices.h"
#include "files/Png.h"

#include <gpgpu/Generator.h>

#include <fmt/format.h>
#include <libnoise/noise.h>

#define STB_PERLIN_IMPLEMENTATION
#include <stb_perlin.h>
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#include <stb_image_write.h>

#include <cstdio>
#include <exception>
#include <filesystem>
#include <vector>

namespace {

using namespace gpgpu;
using gpgpu::noise::Fbm;
using gpgpu::noise::Generator;
using gpgpu::noise::Grid;
using gpgpu::noise::Perlin;

/// Both peers are three-dimensional only, so that is what all three compute.
void CompareNoise() {
    const Grid grid{{256, 256, 16}};
    std::vector<float> values(grid.Count());
    Pool pool(PickDevice("").computeUnits);
    const auto sampling = [&](auto at) {
        return [&, at] {
            pool.ForEach(16, [&](int z) {
                for (int y = 0; y < 256; y++)
                    for (int x = 0; x < 256; x++)
                        values[(z * 256 + y) * 256 + x] = static_cast<float>(at(0.01F * x, 0.01F * y, 0.01F * z));
            });
        };
    };
    fmt::print("| Octaves of Perlin, 256x256x16 | gpgpu, ms | stb_perlin, ms | libnoise, ms | Speed ratios "
               "|\n|---|--:|--:|--:|--:|\n");
    for (const int octaves : {1, 6}) {
        Generator generator(Fbm(Perlin(), {.octaves = octaves}));
        ::noise::module::Perlin module;
        module.SetOctaveCount(octaves);
        module.SetNoiseQuality(::noise::QUALITY_BEST); // the quintic fade, as the others have
        const std::vector<double> ms =
            Race({[&] { generator.Fill(grid, values); },
                  sampling([=](float x, float y, float z) { return stb_perlin_fbm_noise3(x, y, z, 2, 0.5F, octaves); }),
                  sampling([&](float x, float y, float z) { return module.GetValue(x, y, z); })});
        fmt::print("| {} | {:.2f} | {:.1f} | {:.1f} | {:.0f}, {:.0f} |\n", octaves, ms[0], ms[1], ms[2], ms[1] / ms[0],
                   ms[2] / ms[0]);
    }
}

void CompareSizes() {
    fmt::print("\n| Time over that of 2048x2048 | 2049x2049 | 2047x2047 | 2048x20480 |\n|---|--:|--:|--:|\n");
    for (const char* recipe : {"perlin()", "fbm(perlin())"}) {
        Generator generator(gpgpu::noise::Recipe(recipe).Result());
        std::vector<Contender> sizes;
        for (const Grid& grid : {Grid{{2048, 2048}}, Grid{{2049, 2049}}, Grid{{2047, 2047}}, Grid{{2048, 20480}}})
            sizes.emplace_back([&generator, grid, values = std::vector<float>(grid.Count())]() mutable {
                generator.Fill(grid, values);
            });
        const std::vector<double> ms = Race(sizes);
        fmt::print("| `{}` | {:.2f} | {:.2f} | {:.1f} |\n", recipe, ms[1] / ms[0], ms[2] / ms[0], ms[3] / ms[0]);
    }
}

void ComparePng() {
    const std::filesystem::path ours = std::filesystem::temp_directory_path() / "gpgpu-benchmark-ours.png";
    const std::filesystem::path stock = std::filesystem::temp_directory_path() / "gpgpu-benchmark-stock.png";
    fmt::print("\n| 4096x4096 grey PNG | gpgpu, ms | Stock stb_image_write, ms | Speed ratio | Size ratio "
               "|\n|---|--:|--:|--:|--:|\n");
    for (const char* recipe : {"perlin()", "fbm(perlin())"}) {
        Image image(4096, 4096, 1);
        std::vector<float> values(image.pixels.size());
        const auto range = Generator(gpgpu::noise::Recipe(recipe).Result()).Fill({{4096, 4096}}, values);
        Quantize(values, range.min, range.max, image.pixels);
        const std::vector<double> ms =
            Race({[&] { WritePng(ours, image); },
                  [&] { stbi_write_png(stock.string().c_str(), 4096, 4096, 1, image.pixels.data(), 0); }});
        fmt::print("| `{}` | {:.0f} | {:.0f} | {:.1f} | {:.2f} |\n", recipe, ms[0], ms[1], ms[1] / ms[0],
                   static_cast<double>(file_size(ours)) / static_cast<double>(file_size(stock)));
    }
    remove(ours);
    remove(stock);
}

} // namespace

int main() try {
    CompareNoise();
    CompareSizes();
    ComparePng();
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
