// What `gpgpu noise` was asked for.
#pragma once

#include "cli/CommonOptions.h"

#include <gpgpu/Generator.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu {

inline constexpr std::array<double, 3> defaultVelocity = {0, 0, 0.02};

/// Where the samples are, and how they look. A recipe's `#:` lines may set these too.
struct MapOptions {
    std::vector<std::int64_t> size;
    std::vector<std::int64_t> origin;
    std::optional<double> step;
    std::optional<double> extent;
    std::string surface;
    std::optional<std::array<double, 3>> velocity;
    std::string palette;
    std::optional<std::array<float, 2>> range;
    std::optional<double> relief;
    bool shade = false;
    std::string view;

    void Declare(Flags& flags);
};

struct NoiseOptions {
    std::string recipe;
    CommonOptions common;
    MapOptions map;
    std::array<double, 3> shift{};
    bool tileable = false;
    bool autoRange = false; ///< asked for in so many words
    std::string points;
    std::string backend;
    int threads = 0;
    std::string show;
    std::vector<std::pair<std::string, std::string>> taps;
    std::string emitKernel;
    bool list = false;

    std::string bits;
    std::string normals;
    std::string engine;
    std::optional<std::array<float, 2>> heights;
    std::array<std::int64_t, 2> tiles = {1, 1};
    bool sharedEdge = false;
    std::int64_t frames = 0; ///< 0 is a still
    bool loop = false;
    int fps = 30;
    std::int64_t shard = 0;
    std::int64_t shards = 1;
    bool resume = false;

    void Declare(Flags& flags);
    /// Throws if flags contradict each other.
    void CheckCombination() const;
    /// Fills in what the user left open from a recipe's own settings.
    void TakeDefaults(const MapOptions& fromRecipe);

    /// The whole job's grid, at its first frame.
    noise::Grid WholeGrid() const;
    bool TilesVolume() const { return tileable && map.size.size() == 3; }
    /// The samples after which a tileable volume repeats. A side of 1 is a slice, through a cube.
    std::array<std::int64_t, 3> VolumeSides() const;
    /// The height of the whole range, in the noise's own units.
    double Relief() const { return map.relief.value_or(0.5); }
    noise::GeneratorOptions ForGenerator() const;
};

} // namespace gpgpu
