// Noise graphs, built in C++ or read from a recipe. docs/recipes.md defines every node.
#pragma once

#include <gpgpu/Error.h>

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace gpgpu::noise {

struct NodeData;

/// A value at every point in space. Immutable, cheap to copy, and safe to share between threads. A node that is used
/// twice at the same coordinates is computed once.
class Node {
public:
    /// A constant, so that `0.5 * Perlin()` works.
    Node(double value);
    explicit Node(std::shared_ptr<const NodeData> data) : data(std::move(data)) {}

    /// No value lies outside these, but for float rounding. They may be infinite.
    double Lower() const;
    double Upper() const;

    /// For the library's own use.
    const NodeData& Data() const { return *data; }

private:
    std::shared_ptr<const NodeData> data;
};

Node operator+(const Node& a, const Node& b);
Node operator-(const Node& a, const Node& b);
Node operator*(const Node& a, const Node& b);
Node operator/(const Node& a, const Node& b);
Node operator-(const Node& a);

enum class Fade { Linear, Cosine, Cubic, Quintic };
enum class VoronoiOutput { Cell, Nearest, Second, Edge };
enum class VoronoiMetric { Euclidean, Manhattan, Chebyshev };

struct SourceOptions {
    std::uint64_t seed = 0;
    double frequency = 1;
};

struct LatticeOptions {
    std::uint64_t seed = 0;
    double frequency = 1;
    Fade fade = Fade::Quintic;
};

struct VoronoiOptions {
    std::uint64_t seed = 0;
    double frequency = 1;
    VoronoiOutput output = VoronoiOutput::Cell;
    double jitter = 1; ///< 0 puts each site in the middle of its cell
    VoronoiMetric metric = VoronoiMetric::Euclidean;
};

struct FractalOptions {
    int octaves = 6;
    double lacunarity = 2;
    double persistence = 0.5;
    bool normalize = true;
};

struct SwissOptions {
    int octaves = 6;
    double lacunarity = 2;
    double persistence = 0.5;
    bool normalize = true;
    double warp = 0.15;
};

struct TurbulenceOptions {
    double power = 1;
    int roughness = 3;
    double frequency = 1;
    std::uint64_t seed = 0;
};

// Every function throws InputError for a parameter outside its range.

Node Perlin(const LatticeOptions& options = {});
Node Simplex(const SourceOptions& options = {});
Node Value(const LatticeOptions& options = {});
Node Voronoi(const VoronoiOptions& options = {});
Node White(const SourceOptions& options = {});
Node Perlin2002(const SourceOptions& options = {});
/// The exact derivative of a Perlin, Simplex or Value node along an axis (0 is x).
Node Gradient(const Node& source, int axis);

Node X();
Node Y();
Node Z();
Node W();
Node Constant(double value);
Node Checkerboard();
Node Cylinders(double frequency = 1);
Node Spheres(double frequency = 1);

Node Fbm(const Node& s, const FractalOptions& options = {});
Node Billow(const Node& s, const FractalOptions& options = {});
Node Ridged(const Node& s, const FractalOptions& options = {});
/// `source` is a Perlin, Simplex or Value node.
Node Swiss(const Node& source, const SwissOptions& options = {});

Node Abs(const Node& s);
Node Invert(const Node& s);
Node Sin(const Node& s);
Node Clamp(const Node& s, double lower = -1, double upper = 1);
Node ScaleBias(const Node& s, double scale = 1, double bias = 0);
Node Exponent(const Node& s, double exponent = 1);
Node Curve(const Node& s, const std::vector<std::array<double, 2>>& points);
Node Terrace(const Node& s, const std::vector<double>& points, bool invert = false);
Node Remap(const Node& s, double fromLower = -1, double fromUpper = 1, double toLower = 0, double toUpper = 1);
Node Sawtooth(const Node& s, double lower = -1, double upper = 1);
Node Smoothstep(const Node& s, double lower = 0, double upper = 1);
Node Steps(const Node& s, int steps = 4);

Node Min(const Node& a, const Node& b);
Node Max(const Node& a, const Node& b);
Node Power(const Node& a, const Node& b);
Node Blend(const Node& a, const Node& b, const Node& control);
Node Select(const Node& a, const Node& b, const Node& control, double lower = -1, double upper = 1, double falloff = 0);

Node Translate(const Node& s, double x, double y = 0, double z = 0);
Node Scale(const Node& s, double x, double y = 1, double z = 1);
/// In degrees.
Node Rotate(const Node& s, double x, double y = 0, double z = 0);
Node Displace(const Node& s, const Node& dx, const Node& dy = 0.0, const Node& dz = 0.0);
Node Turbulence(const Node& s, const TurbulenceOptions& options = {});
/// Noise like `s` that repeats, without a seam, after these distances; 0 leaves an axis alone. For 1 to 3 dimensions.
Node Repeat(const Node& s, double x, double y = 0, double z = 0);

struct RecipeData;

/// A graph written as text.
class Recipe {
public:
    /// Throws InputError with `name`, the line and the column if the text is wrong.
    explicit Recipe(const std::string& text, const std::string& name = "<recipe>");

    /// The last expression.
    const Node& Result() const;
    /// An inner value, by the name that the recipe gave it.
    const Node& Named(const std::string& name) const;
    std::vector<std::string> Names() const;

    /// For the library's own use.
    const RecipeData& Data() const { return *data; }

private:
    std::shared_ptr<const RecipeData> data;
};

} // namespace gpgpu::noise
