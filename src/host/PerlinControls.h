// The Perlin lab's flags and sliders, and its terrain.
#pragma once

#include "cli/Flags.h"
#include "view/Window.h"

#include <gpgpu/GpuApplication.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <tuple>

namespace gpgpu {

class PerlinControls {
public:
    enum class Change { None, Arguments, Build };

    void Declare(Flags& flags);
    /// For the kernel's compiler.
    std::string Defines() const;
    void Apply(lab::Settings& settings, std::uint64_t seed) const;
    /// Once in every frame. `R` goes back to the values of the first.
    Change Tune(Window& window, std::uint64_t& seed);
    void ShowTerrain(Window& window, std::span<const float> heights, std::size_t columns, std::size_t rows,
                     float lowest, float highest) const;

    std::size_t width = 512;
    std::size_t height = 512;
    float scale = 0.05F;
    std::string hash; ///< empty unless the user has chosen one
    bool improved = false;

private:
    std::optional<std::tuple<float, std::uint64_t, bool>> atStart;
};

} // namespace gpgpu
