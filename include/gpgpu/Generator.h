// Computes a noise graph's values into the caller's memory.
#pragma once

#include <gpgpu/Noise.h>

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace gpgpu::noise {

/// All of them give the same values. The last four run on the host in double precision, and need no driver.
enum class Backend { OpenCL, Sequential, OpenMP, Tbb, TbbGraph };

/// Whether this build has the backend, and for OpenCL whether this machine has a device.
bool IsAvailable(Backend backend);

struct GeneratorOptions {
    std::uint64_t seed = 0; ///< mixed into every node's own
    Backend backend = Backend::OpenCL;
    std::string device = {}; ///< an index or part of a name; empty means GPGPU_DEVICE, or else the best device
    int threads = 0;         ///< for a host backend; 0 is one for each core
    int lanes = 0;           ///< samples side by side in a work-item: 1, 4, 8 or 16; 0 is what suits the device
};

/// How a 2D grid is wrapped. `Tileable` repeats along both axes without stretching, by sampling four dimensions.
enum class Surface { Plane, Cylinder, Sphere, Torus, Tileable };

/// Sample i lies at (origin + i) x step + shift. Values are stored with x running fastest.
struct Grid {
    std::vector<std::int64_t> size;        ///< 1 to 10 axes; their number is the noise's dimension
    std::vector<std::int64_t> origin = {}; ///< in whole samples; axes left out are 0
    double step = 0.01;
    std::array<double, 3> shift = {};
    Surface surface = Surface::Plane;
    std::array<std::int64_t, 2> map =
        {}; ///< the samples that go once round the surface, if the grid is only part of it

    /// Throws InputError if the grid is impossible.
    std::size_t Count() const;
};

struct Range {
    float min = 0;
    float max = 0;
    bool finite = true; ///< false if a value is NaN or infinite; min and max pass over NaN
};

/// Build one and reuse it: the first Fill() for each dimension compiles a kernel. Use it from one thread at a time.
class Generator {
public:
    explicit Generator(const Node& graph, const GeneratorOptions& options = {});
    ~Generator();
    Generator(Generator&& other) noexcept;
    Generator& operator=(Generator&& other) noexcept;

    /// `values` must hold exactly grid.Count() floats.
    Range Fill(const Grid& grid, std::span<float> values);
    /// Many grids like `chunk` at once, which for small ones is far faster than a call for each, and gives the same
    /// bits.
    /// `origins` is x, y, x, y, ... for two axes, and is added to the chunk's own. Their values follow each other.
    Range FillChunks(const Grid& chunk, std::span<const std::int64_t> origins, std::span<float> values);
    /// `points` is x, y, x, y, ... for two dimensions. Coordinates may be up to 1e9 in size, and lose no precision.
    Range Fill(std::span<const double> points, int dimensions, std::span<float> values);
    /// Faster, and computed in single precision: for points near the origin. They are not checked.
    Range Fill(std::span<const float> points, int dimensions, std::span<float> values);

    void SetSeed(std::uint64_t seed);
    /// A graph that differs only in its numbers reuses the compiled kernel.
    void SetGraph(const Node& graph);

    /// The OpenCL C that fills such a grid, or double-precision points of that dimension.
    std::string KernelSource(const Grid& grid) const;
    std::string KernelSource(int dimensions) const;
    /// The device's name, or the host backend's.
    std::string Description() const;

private:
    struct State;
    std::unique_ptr<State> state;
};

} // namespace gpgpu::noise
