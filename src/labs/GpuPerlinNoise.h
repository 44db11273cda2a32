// Lab 2: a Perlin noise texture, its range by reduction, and its 8-bit picture.
#pragma once

#include "files/Image.h"
#include "labs/GpuApplication.h"

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace gpgpu {

class GpuPerlinNoise : public GpuApplication {
public:
    static constexpr const char* tunedEntry = "perlin_noise_tuned";

    void DeclareFlags(Flags& flags) override;
    void Setup() override;
    Timings Compute() override;

    bool Declares(const std::string& argument) const { return kernel.Declares(argument); }

    std::size_t width = 512;
    std::size_t height = 512;
    float scale = 0.05F;
    std::string hash = "integer";
    bool improved = false;

    // After Setup(): the groups in the launch, the work-items in a group, and the pixels that each of those computes.
    std::array<std::size_t, 2> groups{};
    std::array<std::size_t, 2> group{};
    std::array<std::size_t, 2> itemPixels{};

    // After Compute(). Whatever the kernel did not write is NaN.
    std::vector<float> noise, groupMinima, groupMaxima;
    float lowest = 0;
    float highest = 0;

protected:
    void Verify() const override;
    void Summarize(Json& report) const override;
    std::vector<std::string> Formats() const override { return {".png", ".npy"}; }
    void Save(const std::string& path) const override;
    std::string PictureName() const override { return "perlin_noise.png"; }
    bool IsFlat() const override;
    void Show(Window& window) const override;
    bool Update(Window& window) override;
    std::string BuildOptions() const override;
    void Plan(CommonOptions& options, bool inWindow) override;

private:
    void ChooseGroup();
    void Launch();
    Image Picture() const;

    NamedKernel kernel;
    cl::Buffer noiseBuffer, minBuffer, maxBuffer;

    bool anyGroupSize = false;
    Palette palette = Palette::Shipped("alpine");
    struct {
        float scale = 0;
        std::uint64_t seed = 0;
        bool improved = false;
    } atStart; ///< for `R`
};

} // namespace gpgpu
