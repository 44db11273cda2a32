// Computes pieces of a grid, or of a list of points, and keeps count of the time and of NaNs.
#pragma once

#include "maps/Scene.h"

#include <gpgpu/Generator.h>

#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace gpgpu {

/// With --points, a grid of one axis stands for the list, and its origin counts points.
struct PointList {
    int dimensions = 0;
    std::vector<double> coordinates;
    std::vector<float> asFloats; ///< if single precision is enough for them

    static PointList Load(const std::string& path, const noise::Node& graph);
    std::int64_t Count() const { return std::ssize(coordinates) / dimensions; }
};

class Sampler {
public:
    struct Piece {
        noise::Grid grid;
        std::vector<float> values;
        noise::Range range;
    };

    Sampler(noise::Generator& generator, Scene chosen, const PointList* points);

    /// Starts at 0.
    void GoToFrame(std::int64_t next);

    /// Builds the kernel, so that no later time includes that.
    void WarmUp(noise::Grid grid);
    /// The latest piece is kept, so asking for it again costs nothing unless `afresh`.
    std::shared_ptr<const Piece> Sample(const noise::Grid& grid, bool afresh = false);

    double milliseconds = 0;
    /// Where the first NaN or infinity was.
    std::optional<std::string> trouble;

private:
    noise::Range Fill(const noise::Grid& grid, std::span<float> values);

    noise::Generator& generator;
    Scene scene;
    std::int64_t frame = 0;
    const PointList* points;
    std::shared_ptr<Piece> latest;
};

} // namespace gpgpu
